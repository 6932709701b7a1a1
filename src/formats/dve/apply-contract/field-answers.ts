import { allRows, type Connection, type SqlRow, type UploadColumn } from '../../../backends/connection.js';
import {
  type Dataset,
  type ErrorDetail,
  type Field,
  rawColumn,
  type RawEntity,
  USUAL_ERRORS,
} from '../contract/contract.js';
import {
  type Failure,
  type FieldJudge,
  fieldJudge,
  type FieldVerdict,
  isNested,
} from '../fields/field-judge.js';
import { plainValueSql } from './plain-values.js';

const VALUES_AT_ONCE = 100_000;
const CHARACTERS_AT_ONCE = 16_000_000;
const COLUMNS: readonly UploadColumn[] = [
  { name: 'raw', type: 'text' },
  { name: 'stored', type: 'text' },
  { name: 'outcome', type: 'integer' },
];

/** What this process has found out about the distinct values of a field that SQL could not settle. */
export interface FieldAnswers {
  readonly field: Field;
  readonly column: string;
  readonly judge: FieldJudge;
  /** A query with the columns `raw`, `stored` and `outcome`. Undefined if it would have no rows. */
  readonly query: string | undefined;
  /** For each `outcome` from 1, the entities that lose the record. 0 is a value that has no finding. */
  readonly outcomes: readonly (readonly string[])[];
  /** The same for a null, if that has a finding. */
  readonly whenNull: readonly string[] | undefined;
  readonly lost: string | undefined;
}

/** Whether a cast in SQL cannot give the stored value. */
export const isStoredByAnswer = ({ type }: Field): boolean => isNested(type) || 'reading' in type;

export async function answerField(
  connection: Connection,
  { dataset, table }: RawEntity,
  position: number,
): Promise<FieldAnswers> {
  const field = dataset.fields[position];
  const column = rawColumn(position);
  const judge = fieldJudge(field);
  const removals = ({ failures }: FieldVerdict): string[] =>
    [...new Set(failures.flatMap((failure) => removesFrom(dataset, detailOf(dataset, failure))))].sort();
  const outcomes = new Map<string, number>();
  const outcomeOf = (verdict: FieldVerdict): number => {
    if (verdict.failures.length === 0) return 0;
    const key = JSON.stringify(removals(verdict));
    if (!outcomes.has(key)) outcomes.set(key, outcomes.size + 1);
    return outcomes.get(key) ?? 0;
  };
  const stores = isStoredByAnswer(field);
  const parts: string[] = [];
  let lost: string | undefined;
  for await (const values of doubtfulValues(connection, table, column, field)) {
    const answers: SqlRow[] = [];
    for (const [value] of values) {
      const verdict = judge(String(value));
      const outcome = outcomeOf(verdict);
      lost ??= verdict.lost;
      if (stores || outcome > 0) answers.push([value, stores ? verdict.stored : null, outcome]);
    }
    if (answers.length === 0) continue;
    const part = `${table}_${column}_${parts.length}`;
    await connection.upload(part, COLUMNS, [answers]);
    parts.push(`SELECT * FROM ${part}`);
  }
  return {
    field,
    column,
    judge,
    query: parts.length === 0 ? undefined : parts.join(' UNION ALL '),
    outcomes: [...outcomes.keys()].map((key) => JSON.parse(key) as string[]),
    whenNull: field.mandatory ? removals(judge(null)) : undefined,
    lost,
  };
}

/** In portions that are each fetched whole, so that the connection is free between them. */
async function* doubtfulValues(
  connection: Connection,
  table: string,
  column: string,
  { type }: Field,
): AsyncGenerator<SqlRow[]> {
  const { dialect } = connection;
  const plain = plainValueSql(dialect, column, type) ?? 'FALSE';
  if (plain === 'TRUE') return;
  const doubtful = `SELECT DISTINCT ${column} AS raw FROM ${table} WHERE ${column} IS NOT NULL AND NOT coalesce(${plain}, FALSE)`;
  await connection.execute(dialect.defineTable('__doubtful', doubtful));
  const totals = 'SELECT count(*), CAST(coalesce(sum(length(raw)), 0) AS BIGINT) FROM __doubtful';
  const [[count, characters]] = await allRows(connection, totals);
  const portions = Math.ceil(
    Math.max(Number(count) / VALUES_AT_ONCE, Number(characters) / CHARACTERS_AT_ONCE),
  );
  for (let portion = 0; portion < portions; portion++)
    yield await allRows(
      connection,
      `SELECT raw FROM __doubtful WHERE abs(hash(raw) % ${portions}) = ${portion}`,
    );
}

export function detailOf({ errorDetails, place }: Dataset, { location, category }: Failure): ErrorDetail {
  const path = location.filter((step) => typeof step === 'string').join('.');
  const usual = { code: USUAL_ERRORS[category].code, message: null, reportingEntity: null, place };
  const detail = errorDetails.get(path)?.[category] ?? { ...usual, level: 'record', informational: false };
  return category === 'Wrong format' ? { ...detail, level: 'record', informational: true } : detail;
}

/** The entity, if any, that loses the record at the end of the run. */
function removesFrom({ name }: Dataset, { level, informational, reportingEntity }: ErrorDetail): string[] {
  return level === 'record' && !informational ? [reportingEntity ?? name] : [];
}
