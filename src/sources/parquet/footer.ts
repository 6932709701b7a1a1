import { open } from 'node:fs/promises';
import { EdqCheckError } from '../../model/error.js';
import { unreadable } from '../../system/files.js';
import { fileChunks } from '../read-file.js';
import { encodeStructs, fieldOf, integerOf, type Struct, structsOf, textOf } from './thrift.js';

// The numbers are those of parquet.thrift, in Parquet's specification.
const SCHEMA_FIELD = 2;
const ELEMENT = {
  type: 1,
  repetition: 3,
  name: 4,
  children: 5,
  converted: 6,
  scale: 7,
  precision: 8,
  logical: 10,
};
const CONVERTED = { utf8: 0, enum: 4, decimal: 5, json: 19 };
const LOGICAL = { string: 1, enum: 4, decimal: 5, json: 12 };
const DECIMAL = { scale: 1, precision: 2 };
const BYTE_TYPES = [6, 7];
const REPEATED = 2;

const MAGIC = Buffer.from('PAR1');
/** The footer's length, and `MAGIC`. */
const TAIL_BYTES = 8;
/** DuckDB reads a wider decimal as a float, and a wrong one. */
const MOST_DUCKDB_DIGITS = 38;

export interface ParquetFile {
  /** For messages. */
  readonly name: string;
  readonly path: string;
}

/** A column of single values, at any depth. */
export interface Leaf {
  /** Whether the file promises UTF-8. */
  readonly isString: boolean;
  /** The places of a decimal that DuckDB can only give as bytes. */
  readonly wideScale?: number;
}

export const isWide = (leaf: Leaf): boolean => leaf.wideScale !== undefined;

export interface FileColumn {
  /** As in the file. DuckDB renames a column that is like an earlier one. */
  readonly name: string;
  readonly isText: boolean;
  readonly leaves: readonly Leaf[];
}

export function damagedParquet(name: string): EdqCheckError {
  const message = `${name} is a damaged or cut-short Parquet file. Copy or export it again.`;
  return new EdqCheckError('damaged-parquet', message);
}

export async function fileColumns(file: ParquetFile): Promise<FileColumn[]> {
  const { elements } = await readSchema(file);
  let next = 1;
  const childrenOf = <Child>(parent: Struct, read: (child: Struct) => Child): Child[] => {
    const children: Child[] = [];
    for (let left = integerOf(parent.get(ELEMENT.children)) ?? 0; left > 0; left--) {
      if (next >= elements.length) throw damagedParquet(file.name);
      children.push(read(elements[next++]));
    }
    return children;
  };
  const leavesOf = (element: Struct): Leaf[] =>
    integerOf(element.get(ELEMENT.children)) ? childrenOf(element, leavesOf).flat() : [leafOf(element)];
  return childrenOf(elements[0], (element) => ({
    name: textOf(element.get(ELEMENT.name)),
    isText: isText(element),
    leaves: leavesOf(element),
  }));
}

/** The file, and after it a second footer, which readers go by. In that, the chosen leaves are plain binary. */
export async function* withPlainBinary(
  file: ParquetFile,
  isChosen: (leaf: Leaf) => boolean,
): AsyncGenerator<Uint8Array> {
  const { before, elements, after } = await readSchema(file);
  const meanings = [ELEMENT.converted, ELEMENT.scale, ELEMENT.precision, ELEMENT.logical];
  const plain = elements.map((element) =>
    isChosen(leafOf(element)) ? new Map([...element].filter(([id]) => !meanings.includes(id))) : element,
  );
  const footer = Buffer.concat([before, encodeStructs(plain), after]);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(footer.length);
  yield* fileChunks(file.path);
  yield Buffer.concat([footer, length, MAGIC]);
}

/** Older writers give a converted type, and newer ones a logical type or both. */
function isMarked(element: Struct, converted: number, logical: number): boolean {
  return (
    integerOf(element.get(ELEMENT.converted)) === converted ||
    fieldOf(element.get(ELEMENT.logical)?.bytes, logical) !== undefined
  );
}

const isWords = (element: Struct): boolean =>
  isMarked(element, CONVERTED.utf8, LOGICAL.string) || isMarked(element, CONVERTED.enum, LOGICAL.enum);

function isText(element: Struct): boolean {
  const isPlain = !element.has(ELEMENT.converted) && !element.has(ELEMENT.logical);
  return (
    BYTE_TYPES.includes(integerOf(element.get(ELEMENT.type)) ?? NaN) &&
    integerOf(element.get(ELEMENT.repetition)) !== REPEATED &&
    (isPlain || isWords(element))
  );
}

function leafOf(element: Struct): Leaf {
  const isString = isWords(element) || isMarked(element, CONVERTED.json, LOGICAL.json);
  if (!isMarked(element, CONVERTED.decimal, LOGICAL.decimal)) return { isString };
  const decimal = fieldOf(element.get(ELEMENT.logical)?.bytes, LOGICAL.decimal)?.bytes;
  const size = (key: keyof typeof DECIMAL): number =>
    integerOf(fieldOf(decimal, DECIMAL[key]) ?? element.get(ELEMENT[key])) ?? 0;
  return { isString, wideScale: size('precision') > MOST_DUCKDB_DIGITS ? size('scale') : undefined };
}

/** The schema's tree, depth first, and the footer's bytes on either side of it. */
async function readSchema(file: ParquetFile): Promise<{ before: Buffer; elements: Struct[]; after: Buffer }> {
  const footer = await readFooter(file.path).catch((error: unknown) =>
    Promise.reject(unreadable(file.name, error)),
  );
  try {
    const list = fieldOf(footer, SCHEMA_FIELD)?.bytes;
    const elements = list ? structsOf(list) : [];
    if (footer === undefined || list === undefined || elements.length < 2) throw damagedParquet(file.name);
    // Parses the nested fields too, so that no later reading of them can fail.
    elements.forEach(leafOf);
    const start = list.byteOffset - footer.byteOffset;
    return { before: footer.subarray(0, start), elements, after: footer.subarray(start + list.length) };
  } catch (error) {
    throw error instanceof RangeError ? damagedParquet(file.name) : error;
  }
}

async function readFooter(path: string): Promise<Buffer | undefined> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const last = async (length: number): Promise<Buffer | undefined> =>
      length > size ? undefined : (await file.read(Buffer.alloc(length), 0, length, size - length)).buffer;
    const tail = await last(TAIL_BYTES);
    if (!tail?.subarray(-MAGIC.length).equals(MAGIC)) return undefined;
    return (await last(tail.readUInt32LE() + TAIL_BYTES))?.subarray(0, -TAIL_BYTES);
  } finally {
    await file.close();
  }
}
