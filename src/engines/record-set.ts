/**
 * Some of the records of a batch, one bit each in signed 32-bit words. The operations change neither operand, and a
 * plain array is many times cheaper to make than a typed one.
 */
export type RecordSet = number[];

export const RECORDS_PER_WORD = 32;

export function noRecords(count: number): RecordSet {
  return new Array<number>((count + 31) >>> 5).fill(0);
}

export function allRecords(count: number): RecordSet {
  const set = noRecords(count).fill(-1);
  if (count % 32 !== 0) set[set.length - 1] = ~(-1 << (count % 32));
  return set;
}

export function add(set: RecordSet, record: number): void {
  set[record >>> 5] |= 1 << record;
}

export function has(set: RecordSet, record: number): boolean {
  return (set[record >>> 5] & (1 << record)) !== 0;
}

export function both(a: RecordSet, b: RecordSet): RecordSet {
  if (isEmpty(b)) return b;
  const set = a.slice();
  for (let word = 0; word < set.length; word++) set[word] &= b[word];
  return set;
}

export function either(a: RecordSet, b: RecordSet): RecordSet {
  if (isEmpty(b)) return a;
  const set = a.slice();
  for (let word = 0; word < set.length; word++) set[word] |= b[word];
  return set;
}

export function without(a: RecordSet, b: RecordSet): RecordSet {
  if (isEmpty(b)) return a;
  const set = a.slice();
  for (let word = 0; word < set.length; word++) set[word] &= ~b[word];
  return set;
}

/** The same size as `like`, holding these records. */
export function setOf(records: Iterable<number>, like: RecordSet): RecordSet {
  const set = like.slice().fill(0);
  for (const record of records) add(set, record);
  return set;
}

export function isEmpty(set: RecordSet): boolean {
  for (let word = 0; word < set.length; word++) if (set[word] !== 0) return false;
  return true;
}

export function size(set: RecordSet): number {
  let count = 0;
  for (let word = 0; word < set.length; word++) {
    const pairs = (set[word] - ((set[word] >>> 1) & 0x55555555)) | 0;
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** In order. */
export function members(set: RecordSet): number[] {
  const records: number[] = [];
  for (let word = 0; word < set.length; word++) {
    for (let bits = set[word]; bits !== 0; bits &= (bits - 1) | 0)
      records.push(word * 32 + 31 - Math.clz32(bits & ((0 - bits) | 0)));
  }
  return records;
}
