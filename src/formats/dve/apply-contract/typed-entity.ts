import { allRows, type Connection } from '../../../backends/connection.js';
import type { Diagnostic } from '../../../model/error.js';
import type { Dialect, Shape } from '../../../model/dialect.js';
import { quote } from '../../../model/names.js';
import {
  type Contract,
  type FieldType,
  type RawEntity,
  RECORD_INDEX,
  storedType,
} from '../contract/contract.js';
import { isNested } from '../fields/field-judge.js';
import { type FieldAnswers, isStoredByAnswer } from './field-answers.js';

const DECIMALS = { duckdb: 'DECIMAL(18, 3)', spark: 'DECIMAL(38, 18)' };

export function typedQuery(
  dialect: Dialect,
  { language }: Contract,
  { table }: RawEntity,
  answers: readonly FieldAnswers[],
): string {
  const joins: string[] = [];
  const columns = answers.map(({ field, column, query }) => {
    let text = isStoredByAnswer(field) ? column : trimmed(column);
    if (isStoredByAnswer(field) && query !== undefined) {
      const alias = `${column}_answers`;
      joins.push(`LEFT JOIN (${query}) AS ${alias} ON ${alias}.raw = ${column}`);
      text = `CASE WHEN ${alias}.raw IS NULL THEN ${column} ELSE ${alias}.stored END`;
    }
    return `${castSql(dialect, language, text, field.type)} AS ${dialect.identifier(field.name)}`;
  });
  const order = joins.length === 0 ? '' : ` ORDER BY ${RECORD_INDEX}`;
  return `SELECT ${columns.join(', ')}, ${RECORD_INDEX} FROM ${table} ${joins.join(' ')}${order}`;
}

/** `trim` decodes every character, so ASCII with no space at either end is spared it. */
function trimmed(text: string): string {
  const isBare = `bit_length(${text}) = 8 * length(${text}) AND ${text} NOT LIKE ' %' AND ${text} NOT LIKE '% '`;
  return `CASE WHEN ${isBare} THEN ${text} ELSE trim(${text}) END`;
}

function castSql(dialect: Dialect, language: Contract['language'], text: string, type: FieldType): string {
  if (isNested(type)) return dialect.fromJson(text, shapeOf(type));
  const stored = storedType(type);
  if (stored === 'text') return text;
  if (stored === 'integer') return dialect.fromText(text, stored);
  return `TRY_CAST(${text} AS ${stored === 'decimal' ? DECIMALS[language] : dialect.types[stored]})`;
}

function shapeOf(type: FieldType): Shape {
  if (type.kind === 'array') return { element: shapeOf(type.element) };
  if (type.kind !== 'struct') return storedType(type);
  return { fields: new Map(type.fields.map((field) => [field.name, shapeOf(field.type)])) };
}

/** Of values that have no finding, and yet reach the rules as nulls. */
export async function lossWarnings(
  connection: Connection,
  { language }: Contract,
  { table, dataset }: RawEntity,
  answers: readonly FieldAnswers[],
): Promise<Diagnostic[]> {
  const examples = answers.map(({ field, column, query }) => {
    if (isNested(field.type) || isStoredByAnswer(field) || storedType(field.type) === 'text') return 'NULL';
    const stored = castSql(connection.dialect, language, column, field.type);
    const storedTrimmed = castSql(connection.dialect, language, `trim(${column})`, field.type);
    const passed = query === undefined ? 'TRUE' : `${column} NOT IN (SELECT raw FROM (${query}) AS answers)`;
    return `(SELECT min(${column}) FROM ${table} WHERE ${stored} IS NULL AND ${storedTrimmed} IS NULL AND ${passed})`;
  });
  const [found] = await allRows(
    connection,
    `SELECT ${examples.map((sql, at) => `${sql} AS example_${at}`).join(', ')}`,
  );
  return answers.flatMap(({ field, lost }, position) => {
    const example = lost ?? found[position];
    if (typeof example !== 'string') return [];
    const advice =
      lost === undefined
        ? 'Give the field a type that can hold them.'
        : 'Give the field a format that fits them digit for digit.';
    const message =
      `Some values of ${quote(`${dataset.name}.${field.name}`)}, such as ${quote(example)}, meet the contract ` +
      `but cannot be stored in its type, so rules and outputs see them as null. ${advice}`;
    return [{ code: 'stored-as-null', message, place: field.place }];
  });
}
