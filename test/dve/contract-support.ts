import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { applyContract } from '../../dist/engines/pipeline/contract/apply-contract.js';
import { readSubmission } from '../../dist/engines/pipeline/contract/read-submission.js';
import { readContract } from '../../dist/formats/dve/contract/read-contract.js';
import { JsonNode } from '../../dist/formats/dve/json-node.js';
import { Problems } from '../../dist/formats/problems.js';
import { connect } from '../../dist/sql/connect.js';
import { allRows } from '../../dist/sql/connection.js';

const root = mkdtempSync(join(tmpdir(), 'contract-'));
const connection = await connect();
afterAll(async () => {
  await connection.close();
  rmSync(root, { recursive: true });
});

export const rowsOf = (query) => allRows(connection, query);

export async function load(contract, files = {}) {
  const folder = mkdtempSync(join(root, 'rules-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const problems = new Problems();
  const read = await readContract(new JsonNode({ contract }, join(folder, 'x.dischema.json'), '', problems));
  return { ...read, ...problems.settle(), folder };
}

/** A contract with the one dataset `d`. */
export function oneDataset(fields, reader, kwargs = {}, more = {}) {
  const config = { reader, kwargs };
  return {
    datasets: { d: { fields, reader_config: { '.csv': config, '.json': config, '.xml': config }, ...more } },
  };
}

/** Submits the first of the files. The typed records of the first dataset are then in the table `typed`. */
export async function submit(definition, files) {
  const { contract, faults, folder } = await load(definition, files);
  if (faults.length > 0) throw new Error(JSON.stringify(faults));
  const [name] = Object.keys(files);
  const file = await readSubmission(connection, contract, { name, path: join(folder, name) });
  const result = { findings: [...file.findings], warnings: [...file.warnings], records: [], removed: {} };
  if (file.entities.length === 0) return result;
  const applied = await applyContract(connection, contract, file.entities[0], 'typed');
  for await (const findings of applied.findings()) result.findings.push(...findings);
  result.warnings.push(...applied.warnings);
  for (const { entity, query } of applied.removals)
    result.removed[entity] = (await rowsOf(`${query} ORDER BY 1`)).flat();
  const rows = await rowsOf(
    'SELECT CAST(to_json(t) AS VARCHAR) FROM (SELECT * EXCLUDE (__record_index__) FROM typed) t',
  );
  result.records = rows.map(([json]) => JSON.parse(json.replace(/(?<=:)(-?Infinity|NaN)/g, '"$1"')));
  return result;
}
