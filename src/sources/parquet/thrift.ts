/** As much of Thrift's compact protocol as it takes to read the schema in a Parquet footer and write it back. */

const [TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
];

interface Field {
  readonly type: number;
  /** As it was encoded. */
  readonly bytes: Buffer;
}

/** Fields by their id. */
export type Struct = ReadonlyMap<number, Field>;

/** Throws a `RangeError` where the bytes are not Thrift. */
class Cursor {
  at = 0;

  constructor(private readonly bytes: Buffer) {}

  unsigned(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  signed(): number {
    const zigzag = this.unsigned();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  *fields(): Generator<[number, Field]> {
    for (let id = 0, head; (head = this.byte()) !== 0;) {
      id = head >> 4 === 0 ? this.signed() : id + (head >> 4);
      const [type, start] = [head & 15, this.at];
      // The type of a boolean field is its value.
      if (type !== TRUE && type !== FALSE) this.skip(type);
      yield [id, { type, bytes: this.bytes.subarray(start, this.at) }];
    }
  }

  listHead(): { length: number; type: number } {
    const head = this.byte();
    return { length: head >> 4 === 15 ? this.unsigned() : head >> 4, type: head & 15 };
  }

  private byte(): number {
    return this.bytes.readUInt8(this.at++);
  }

  private skip(type: number): void {
    if (type === TRUE || type === FALSE || type === BYTE) this.byte();
    else if (type === I16 || type === I32 || type === I64) this.unsigned();
    else if (type === DOUBLE || type === BINARY) {
      const length = type === DOUBLE ? 8 : this.unsigned();
      this.at += length;
      if (!(this.at <= this.bytes.length)) throw new RangeError('A Thrift value is cut short.');
    } else if (type === LIST || type === SET) {
      const list = this.listHead();
      for (let item = 0; item < list.length; item++) this.skip(list.type);
    } else if (type === MAP) {
      const length = this.unsigned();
      const types = length === 0 ? 0 : this.byte();
      for (let item = 0; item < length * 2; item++) this.skip(item % 2 === 0 ? types >> 4 : types & 15);
    } else if (type === STRUCT) Array.from(this.fields());
    else throw new RangeError(`Thrift has no type ${type}.`);
  }
}

/** One field of the struct that these bytes hold. It reads no further than it must. */
export function fieldOf(struct: Buffer | undefined, wanted: number): Field | undefined {
  for (const [id, field] of struct ? new Cursor(struct).fields() : []) if (id === wanted) return field;
  return undefined;
}

export const integerOf = (field: Field | undefined): number | undefined =>
  field && new Cursor(field.bytes).signed();

export function textOf(field: Field | undefined): string {
  if (field === undefined) return '';
  const cursor = new Cursor(field.bytes);
  cursor.unsigned();
  return field.bytes.toString('utf8', cursor.at);
}

export function structsOf(list: Buffer): Struct[] {
  const cursor = new Cursor(list);
  const structs: Struct[] = [];
  for (let left = cursor.listHead().length; left > 0; left--) structs.push(new Map(cursor.fields()));
  return structs;
}

const unsignedBytes = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...unsignedBytes(value >>> 7)];

export function encodeStructs(structs: readonly Struct[]): Buffer {
  const encode = (struct: Struct): Buffer[] => [
    ...[...struct].flatMap(([id, { type, bytes }]) => [Buffer.from([type, ...unsignedBytes(id * 2)]), bytes]),
    Buffer.from([0]),
  ];
  const head = Buffer.from([0xf0 | STRUCT, ...unsignedBytes(structs.length)]);
  return Buffer.concat([head, ...structs.flatMap(encode)]);
}
