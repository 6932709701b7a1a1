import type { Key } from '../../engines/typed/table-findings.js';
import type { PipelineInputs } from '../../formats/clouddq/run/staged-tables.js';
import { findColumn } from '../../formats/clouddq/steps/scope.js';
import { columnFinder } from '../../model/columns.js';
import { EdqCheckError } from '../../model/error.js';
import { didYouMean, quote, quoteAll } from '../../model/names.js';
import type { OpenTable } from './open-table.js';

/** The columns of `--key` that this table has. Undefined without that option. */
export function givenKeys({ table }: OpenTable, keys: readonly string[] = []): Key[] | undefined {
  const find = columnFinder(table.columns);
  return keys.length === 0
    ? undefined
    : keys.flatMap((name) =>
        find(name)
          .slice(0, 1)
          .map((column): Key => [name, column]),
      );
}

/** Every key that a finding of the run can have: those of `--key`, or else those that the rules name. */
export function keyNames(
  { steps, files, opened, judged }: PipelineInputs,
  keys: readonly string[] = [],
): readonly string[] {
  const tables = opened.filter(({ source }) => judged.includes(source));
  const unknown = keys.find((name) => tables.every((table) => givenKeys(table, [name])?.length === 0));
  if (unknown !== undefined) {
    const columns = [...new Set(tables.flatMap(({ table }) => table.columns))];
    const advice = didYouMean(unknown, columns) || ` The columns are ${quoteAll(columns)}.`;
    throw new EdqCheckError(
      'missing-column',
      `--key names ${quote(unknown)}, which no checked table has.${advice}`,
    );
  }
  if (keys.length > 0) return keys;
  const sources = new Map(
    steps.flatMap((step) => (step.kind === 'view' ? [[step.name, files.at(step.table)]] : [])),
  );
  return steps.flatMap((step) => {
    const table = step.kind === 'rows' && tables.find(({ source }) => source === sources.get(step.view));
    if (!table) return [];
    if (step.keys === 'all') return table.columns.map(({ name }) => name).sort();
    return step.keys.map((name) => table.columns[findColumn(table, name)]?.name ?? name);
  });
}
