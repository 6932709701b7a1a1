import { FAULT, raw, RECORD } from '../../backends/backend.js';
import type { Dialect, Shape } from '../../model/dialect.js';
import type { TypedTable } from './typed-table.js';
import { FORMS } from './value-forms.js';

/** The readable records of an uploaded table, each cell as its type. One that does not fit is null. */
export function typedQuery(table: TypedTable, dialect: Dialect): string {
  const columns = table.visible.map((column) => {
    const { name, shape } = table.columns[column];
    return `,\n  ${typed(cellText(table, column, dialect), shape, dialect)} AS ${dialect.identifier(name)}`;
  });
  return `SELECT ${RECORD}${columns.join('')}\nFROM ${dialect.identifier(table.name)} WHERE ${FAULT} IS NULL`;
}

/** A condition on the uploaded table, for a column whose declared type a value can fail to fit. */
export function misfit(table: TypedTable, column: number, dialect: Dialect): string | undefined {
  const { declared, shape } = table.columns[column];
  if (declared === undefined || declared === 'text') return undefined;
  const cell = cellText(table, column, dialect);
  const fails =
    declared === 'nested'
      ? `NOT (${dialect.finds(cell, String.raw`^\s*[\[{]`)} AND ${dialect.isJson(cell)})`
      : `${typed(cell, shape, dialect)} IS NULL`;
  return `trim(${cell}) <> '' AND ${fails}`;
}

function cellText({ nulls }: TypedTable, column: number, dialect: Dialect): string {
  return nulls.reduce((cell, word) => `nullif(${cell}, ${dialect.text(word)})`, raw(column));
}

function typed(cell: string, shape: Shape, dialect: Dialect): string {
  if (typeof shape !== 'string') return dialect.fromJson(cell, shape);
  if (shape === 'text') return cell;
  if (shape === 'unknown') return 'NULL';
  const fits = dialect.finds(cell, String.raw`(?i)^\s*(?:${FORMS[shape]})\s*$`);
  return `CASE WHEN ${fits} THEN ${dialect.fromText(`trim(${cell})`, shape)} END`;
}

/** A number has no zeros after its last digit, whatever the type's scale. */
export function asText(value: string, shape: Shape, dialect: Dialect): string {
  if (shape === 'text') return value;
  const text = `CAST(${value} AS ${dialect.types.text})`;
  if (shape === 'decimal') return dialect.removeMatches(text, String.raw`\.?0*$`);
  return shape === 'float' ? dialect.removeMatches(text, String.raw`\.0$`) : text;
}
