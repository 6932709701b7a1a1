import { nearestName, quote } from '../../model/names.js';
import type { Batch, ColumnReply, NonVerdict, PackedColumn } from './protocol.js';

export interface ScriptInput {
  readonly values: readonly string[];
  readonly rowNames: readonly string[];
  /** That attribute or column for the same records, or undefined when the name is unknown. */
  rowValues(name: string): readonly string[] | undefined;
  /** Where a record is, such as `data.csv:17`. */
  describe(index: number): string;
}

/** The records from `start` up to, but not including, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The batch shares the isolate's memory with the script, so it is kept to a small part of it. */
const MOST_CHARACTERS = 4_000_000;

/** Undefined when the range has to be split. */
export function packBatch(input: ScriptInput, range: Range, names: Iterable<string>): Batch | undefined {
  let room = range.end - range.start > 1 ? MOST_CHARACTERS : Infinity;
  const values = pack(input.values, range, room);
  if (values === undefined) return undefined;
  room -= values.text.length;
  const columns: [string, PackedColumn][] = [];
  for (const name of names) {
    const rowValues = input.rowValues(name);
    if (rowValues === undefined) continue;
    const column = pack(rowValues, range, room);
    if (column === undefined) return undefined;
    room -= column.text.length;
    columns.push([name, column]);
  }
  return { values, columns, rowNames: input.rowNames };
}

export function columnReply(input: ScriptInput, range: Range, name: string): ColumnReply {
  const values = input.rowValues(name);
  if (values !== undefined) return join(values, range, offsetsOf(values, range));
  const nearest = nearestName(name, input.rowNames);
  const hint = nearest === undefined ? '' : ` (did you mean ${quote(nearest)}?)`;
  return `row has no attribute or column ${quote(name)}${hint}`;
}

export function reasonFor([, kind, text]: NonVerdict): string {
  if (kind === 'unknown-name') return text;
  if (kind === 'threw') return `it threw ${quote(text)}`;
  return `it gave ${kind === 'gave-text' ? quote(text) : text}, not true or false`;
}

function pack(values: readonly string[], range: Range, room: number): PackedColumn | undefined {
  const offsets = offsetsOf(values, range);
  return offsets[offsets.length - 1] > room ? undefined : join(values, range, offsets);
}

function offsetsOf(values: readonly string[], { start, end }: Range): Uint32Array {
  const offsets = new Uint32Array(end - start + 1);
  for (let at = start, length = 0; at < end; at++) offsets[at - start + 1] = length += values[at].length;
  return offsets;
}

function join(values: readonly string[], { start, end }: Range, offsets: Uint32Array): PackedColumn {
  return { text: (end - start === values.length ? values : values.slice(start, end)).join(''), offsets };
}
