import { join } from 'node:path';
import { loadRules } from 'edq-check';
import { folder } from '../support/cli.js';
import { run } from '../support/rules.js';
import { query } from './support.js';

/** Loads a dischema with other files beside it. `path` is that of the first of them. */
export async function load(contract, files = {}, transformations = {}) {
  const dischema = JSON.stringify({ contract, transformations });
  const all = Object.entries({ ...files, 'x.dischema.json': dischema });
  const home = folder(Object.fromEntries(all.map(([name, content]) => [join('rules', name), content])));
  const rules = await loadRules(join(home, 'rules', 'x.dischema.json'));
  return { rules, path: join(home, 'rules', all[0][0]) };
}

export async function faultsOf(contract, files = {}) {
  const error = await load(contract, files).catch((thrown) => thrown);
  return error.diagnostics;
}

/** A contract with the one dataset `d`. */
export function oneDataset(fields, reader, kwargs = {}, more = {}) {
  const config = { reader, kwargs };
  return {
    datasets: { d: { fields, reader_config: { '.csv': config, '.json': config, '.xml': config }, ...more } },
  };
}

/** Submits the first of the files. `typed` is SQL for all the records of `d`, also those that are removed. */
export async function submit(contract, files, transformations = {}) {
  const { rules, path } = await load({ ...contract, cache_originals: true }, files, transformations);
  const outFolder = folder();
  const { findings, summary } = await run(rules, path, { outFolder });
  const fileOf = (entity) => join(outFolder, `${entity}.parquet`);
  const typed = `'${fileOf('Originald')}'`;
  async function records() {
    const rows = await query(
      `SELECT to_json(t) AS json FROM (SELECT * EXCLUDE (__record_index__) FROM ${typed}) t`,
    );
    return rows.map(({ json }) => JSON.parse(json));
  }
  async function removedFrom(entity) {
    const rows = await query(
      `SELECT __record_index__ AS n FROM ${typed} ANTI JOIN '${fileOf(entity)}' USING (__record_index__) ORDER BY n`,
    );
    return rows.map(({ n }) => Number(n));
  }
  return { findings, warnings: summary.warnings, typed, records, removedFrom };
}
