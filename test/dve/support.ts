import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { check, type CheckOptions, type Finding, type LoadOptions, loadRules } from 'edq-check';
import { folder } from '../support/cli.js';

export const PEOPLE = 'id,team,age\n1,red,30\n2,red,\n3,blue,17\n';

export function dischema(transformations: object, reader = 'DuckDBCSVReader', contract = {}) {
  const people = {
    fields: { id: 'int', team: 'str', age: 'int' },
    reporting_fields: ['id'],
    reader_config: { '.csv': { reader } },
  };
  return JSON.stringify({ contract: { datasets: { people }, ...contract }, transformations });
}

export const filter = (expression: string, more = {}) => ({ entity: 'people', expression, ...more });

/** A folder with `rules.json` and `people.csv`, and a way to check files in it. */
export function submissions(transformations: object, files = {}) {
  const path = folder({ 'rules.json': dischema(transformations), 'people.csv': PEOPLE, ...files });
  const at = (name: string) => join(path, name);
  const load = (options: LoadOptions = {}) => loadRules(at('rules.json'), options);
  async function run(options: CheckOptions & LoadOptions = {}, input = 'people.csv') {
    const findings: Finding[] = [];
    const onFinding = (finding: Finding) => findings.push(finding);
    return { summary: await check(await load(options), at(input), { ...options, onFinding }), findings };
  }
  return { path, at, load, run };
}

export async function query(sql: string) {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  const rows = (await connection.runAndReadAll(sql)).getRowObjectsJson();
  connection.closeSync();
  instance.closeSync();
  return rows;
}
