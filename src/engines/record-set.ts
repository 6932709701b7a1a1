/** Some of the records of a batch, one bit each. The operations return new sets. */
export type RecordSet = Int32Array;

export function noRecords(count: number): RecordSet {
  return new Int32Array((count + 31) >>> 5);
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
  const set = new Int32Array(a.length);
  for (let word = 0; word < set.length; word++) set[word] = a[word] & b[word];
  return set;
}

export function either(a: RecordSet, b: RecordSet): RecordSet {
  const set = new Int32Array(a.length);
  for (let word = 0; word < set.length; word++) set[word] = a[word] | b[word];
  return set;
}

export function without(a: RecordSet, b: RecordSet): RecordSet {
  const set = new Int32Array(a.length);
  for (let word = 0; word < set.length; word++) set[word] = a[word] & ~b[word];
  return set;
}

/** The same size as `like`, holding these records. */
export function setOf(records: Iterable<number>, like: RecordSet): RecordSet {
  const set = new Int32Array(like.length);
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
    const pairs = set[word] - ((set[word] >>> 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** In order. */
export function members(set: RecordSet): number[] {
  const records: number[] = [];
  for (let word = 0; word < set.length; word++) {
    for (let bits = set[word]; bits !== 0; bits &= bits - 1)
      records.push(word * 32 + 31 - Math.clz32(bits & -bits));
  }
  return records;
}
