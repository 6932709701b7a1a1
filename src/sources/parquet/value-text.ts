import { isUtf8 } from 'node:buffer';
import { type DuckDBType, DuckDBTypeId } from '@duckdb/node-api';
import type { ValueKind } from '../../model/check.js';
import { decimalText } from '../sheets/cell-text.js';
import type { Leaf } from './footer.js';

/** How the values of a column become text, as a sheet's cells do. */
export interface ColumnText {
  readonly kind: ValueKind;
  /** Whether `text` may meet bytes that are not UTF-8. */
  readonly hasBytes: boolean;
  sql(column: string): string;
  /** From what `sql` gave. */
  readonly text: (given: string) => string;
}

/** A value inside a nested one. SQL gives lists, structs and maps alike as arrays, so that their order is kept. */
type Given = string | null | readonly Given[];

interface NestedText {
  sql(value: string): string;
  json(given: Given): string;
}

type SingleText = Pick<ColumnText, 'kind' | 'text'>;

const asVarchar = (value: string): string => `CAST(${value} AS VARCHAR)`;
const unchanged = (given: string): string => given;

/** Bytes that are not UTF-8 are reported, and read with escapes such as `\xE9`. */
export function columnText(
  type: DuckDBType,
  leaves: readonly Leaf[],
  onBadBytes: (leaf: Leaf) => void,
): ColumnText {
  let next = 0;
  let hasBytes = false;
  const single = (own: DuckDBType): SingleText => {
    const leaf = leaves.at(next++) ?? { isString: false };
    const { wideScale } = leaf;
    if (own.typeId !== DuckDBTypeId.BLOB) return typedText(own);
    if (wideScale !== undefined) return { kind: 'number', text: (given) => wideDecimal(given, wideScale) };
    hasBytes = true;
    return { kind: 'text', text: (given) => utf8Text(given, () => onBadBytes(leaf)) };
  };
  if (!isNested(type)) return { ...single(type), hasBytes, sql: asVarchar };
  const nested = nestedText(type, single, 0);
  return {
    kind: 'text',
    hasBytes,
    sql: (column) => asVarchar(nested.sql(column)),
    text: (given) => nested.json(JSON.parse(given) as Given),
  };
}

const isNested = ({ typeId }: DuckDBType): boolean =>
  typeId === DuckDBTypeId.LIST || typeId === DuckDBTypeId.STRUCT || typeId === DuckDBTypeId.MAP;

function typedText({ typeId }: DuckDBType): SingleText {
  const name = DuckDBTypeId[typeId];
  if (name === 'BOOLEAN') return { kind: 'boolean', text: unchanged };
  if (name === 'DECIMAL') return { kind: 'number', text: (given) => given.replace(/(?<=^-?)\./, '0.') };
  if (name === 'FLOAT' || name === 'DOUBLE') return { kind: 'number', text: floatText };
  if (name.startsWith('TIMESTAMP'))
    return { kind: 'date', text: (given) => given.replace(' ', 'T').replace(/\+00$/, 'Z') };
  if (/^(DATE|TIME)/.test(name)) return { kind: 'date', text: unchanged };
  return { kind: /INT(EGER)?$/.test(name) ? 'number' : 'text', text: unchanged };
}

/** DuckDB gives the fewest digits that tell the float, so a single-precision 0.1 gains no noise. */
function floatText(given: string): string {
  const value = Number(given);
  return Number.isFinite(value) ? decimalText(value) : given.replace('-nan', 'nan');
}

/** DuckDB writes each byte that is not plain ASCII, and the backslash too, as `\xE9`. */
const bytesOf = (escaped: string): Buffer =>
  Buffer.from(
    escaped.replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );

function utf8Text(escaped: string, onBadBytes: () => void): string {
  if (!escaped.includes('\\')) return escaped;
  const bytes = bytesOf(escaped);
  if (isUtf8(bytes)) return bytes.toString();
  onBadBytes();
  return escaped;
}

/** The bytes are the digits as one integer, in two's complement with the highest byte first. */
function wideDecimal(escaped: string, scale: number): string {
  const bytes = bytesOf(escaped);
  const whole = BigInt.asIntN(bytes.length * 8, BigInt(`0x0${bytes.toString('hex')}`));
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
  const unsigned = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return whole < 0n ? `-${unsigned}` : unsigned;
}

/** Asks `single` for each leaf in the order of the file's schema. */
function nestedText(type: DuckDBType, single: (type: DuckDBType) => SingleText, depth: number): NestedText {
  const inner = (own: DuckDBType): NestedText => nestedText(own, single, depth + 1);
  const item = `item${depth}`;
  const each = (list: string, sql: string): string =>
    `to_json(list_transform(${list}, lambda ${item}: ${sql}))`;
  const joined =
    (brackets: string, json: (given: Given, at: number) => string) =>
    (given: Given): string =>
      given === null ? 'null' : brackets[0] + (given as Given[]).map(json).join(',') + brackets[1];
  if (type.typeId === DuckDBTypeId.LIST) {
    const items = inner(type.valueType);
    return { sql: (list) => each(list, items.sql(item)), json: joined('[]', (given) => items.json(given)) };
  }
  if (type.typeId === DuckDBTypeId.STRUCT) {
    const fields = type.entryTypes.map(inner);
    const values = (struct: string): string[] =>
      fields.map((field, at) => field.sql(`struct_extract_at(${struct}, ${at + 1})`));
    return {
      sql: (struct) => `CASE WHEN ${struct} IS NOT NULL THEN json_array(${values(struct).join(', ')}) END`,
      json: joined('{}', (given, at) => `${JSON.stringify(type.entryNames[at])}:${fields[at].json(given)}`),
    };
  }
  if (type.typeId === DuckDBTypeId.MAP) {
    const [keys, values] = [inner(type.keyType), inner(type.valueType)];
    const pair = `json_array(${keys.sql(`${item}['key']`)}, ${values.sql(`${item}['value']`)})`;
    return {
      sql: (map) => each(`map_entries(${map})`, pair),
      json: joined('{}', (entry) => {
        const key = keys.json((entry as Given[])[0]);
        return `${key.startsWith('"') ? key : JSON.stringify(key)}:${values.json((entry as Given[])[1])}`;
      }),
    };
  }
  const { kind, text } = single(type);
  return {
    sql: asVarchar,
    json(given) {
      if (given === null) return 'null';
      const value = text(given as string);
      // JSON has no number for nan and inf.
      const isBare = type.alias === 'JSON' || kind === 'boolean' || (kind === 'number' && /\d$/.test(value));
      return isBare ? value : JSON.stringify(value);
    },
  };
}
