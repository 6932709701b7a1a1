import { RECORD } from '../../../backends/backend.js';
import { requireColumn, type TypedTable } from '../../../engines/typed/typed-table.js';
import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import { counted, quote } from '../../../model/names.js';
import type { Scope, View } from './scope.js';
import type { ViewStep } from './steps.js';

interface TimeWindow {
  readonly holds: string;
  /** The greatest time in the window, then how many records have no time, and a future one. */
  readonly measures: readonly string[];
}

export async function runView(step: ViewStep, scope: Scope): Promise<void> {
  const { dialect } = scope;
  const source = scope.table(step.table);
  const author = { title: step.title, place: step.filter.place };
  const filter = await scope.faults.blaming(author, () => scope.translate(step.filter, source, step.alias));
  const window = await scope.faults.blaming(
    { title: `The binding ${quote(step.name)}`, place: step.place },
    () => timeWindow(step, source.table, scope),
  );
  if (filter === undefined || window === undefined) return;
  const from = scope.from(source, step.alias, [filter.sql]);
  const view: View = {
    name: scope.newName('view'),
    query: `SELECT ${RECORD}, ${scope.columnsOf(source)} FROM ${from}\nWHERE (${filter.sql})${window ? ` AND ${window.holds}` : ''}`,
    table: source.table,
    reads: filter.reads,
    alias: step.alias,
    tableId: step.table.join('.'),
    rows: undefined,
    latestTime: null,
  };
  scope.views.set(step.name, view);
  const measures = window
    ? [`count(CASE WHEN ${window.holds} THEN 1 END)`, ...window.measures]
    : ['count(*)'];
  const statements = [
    ...dialect.defineView(view.name, view.query),
    `SELECT ${measures.map((measure, index) => `${measure} AS m${index}`).join(', ')}\nFROM ${from} WHERE (${filter.sql})`,
  ];
  const measure = async (): Promise<void> => {
    await scope.requireCondition(filter.sql, from);
    const [rows, latestTime = null, timeless = 0, future = 0] = await scope.rowOf(statements);
    view.rows = Number(rows);
    view.latestTime = latestTime === null ? null : String(latestTime);
    scope.warnings.push(...leftOut(step, view, Number(timeless), Number(future)));
  };
  await scope.faults.blaming(author, measure, filter);
}

function timeWindow(step: ViewStep, table: TypedTable, { dialect, terms }: Scope): TimeWindow | null {
  if (step.timeColumn === null) return null;
  const { name, shape, oddValue } = table.columns[requireColumn(table, step.timeColumn, table.source.name)];
  if (shape !== 'timestamp' && shape !== 'datetime' && shape !== 'unknown') {
    const example = oddValue === undefined ? '' : `, such as ${quote(oddValue.text)}`;
    const message = `Its time column ${quote(name)} holds values other than a date with a time${example}. Use another column.`;
    throw new EdqCheckError('faulty-sql', message);
  }
  const instant = (value: string): string => `CAST(${value} AS ${dialect.types.timestamp})`;
  const time = instant(dialect.identifier(name));
  const now = instant(dialect.text(terms.now.toISOString()));
  const low = terms.watermarks(step.table.join('.'), step.name);
  const holds = `${time} <= ${now}${low === undefined ? '' : ` AND ${time} > ${instant(dialect.text(low))}`}`;
  const measures = [
    `CAST(CAST(max(CASE WHEN ${holds} THEN ${time} END) AS ${dialect.types.datetime}) AS ${dialect.types.text}) || '+00'`,
    `count(*) - count(${time})`,
    `count(CASE WHEN ${time} > ${now} THEN 1 END)`,
  ];
  return { holds, measures };
}

function leftOut(
  { name, timeColumn }: ViewStep,
  { table }: View,
  timeless: number,
  future: number,
): Diagnostic[] {
  const warning = (code: string, count: number, why: string): Diagnostic[] =>
    count === 0
      ? []
      : [
          {
            code,
            place: table.source.name,
            message: `The binding ${quote(name)} left out ${counted(count, 'record')} whose ${quote(timeColumn ?? '')} ${why}`,
          },
        ];
  return [
    ...warning('no-time', timeless, 'is null. No incremental run checks such a record, so give each a time.'),
    ...warning(
      'future-time',
      future,
      'is in the future. A later run will check them, once that time has come.',
    ),
  ];
}
