export interface ZipEntry {
  readonly path: string;
  readonly encrypted: boolean;
  readonly method: 'stored' | 'deflated' | 'other';
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  /** Of the header that stands before its bytes. */
  readonly offset: number;
}

/** A `Buffer`, or a file that is read like one. */
interface Archive {
  readonly length: number;
  subarray(start: number, end: number): Buffer;
}

/** The part of an entry's header that says how long the whole of it is. */
export const FIXED_HEADER_BYTES = 30;

const END_RECORD = Buffer.from('PK\x05\x06', 'latin1');
/** Holds the end record with its longest comment, and some padding. */
const TAIL_BYTES = 1 << 20;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;
const METHODS: Readonly<Record<number, ZipEntry['method']>> = { 0: 'stored', 8: 'deflated' };

export function headerLength(header: Buffer): number {
  return FIXED_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}

/** Undefined if the archive is cut short or damaged. */
export function zipEntries(archive: Archive): ZipEntry[] | undefined {
  try {
    return readDirectory(archive);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function readDirectory(archive: Archive): ZipEntry[] {
  const tail = archive.subarray(Math.max(0, archive.length - TAIL_BYTES), archive.length);
  const end = tail.lastIndexOf(END_RECORD);
  let count = tail.readUInt16LE(end < 0 ? end : end + 10);
  let start = tail.readUInt32LE(end + 16);
  if (end >= 20 && tail.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const at = readSize64(tail, end - 12);
    const end64 = archive.subarray(at, at + 56);
    [count, start] = [readSize64(end64, 32), readSize64(end64, 48)];
  }
  const entries: ZipEntry[] = [];
  while (entries.length < count) {
    const fixed = archive.subarray(start, (start += 46));
    if (fixed.readUInt32LE(0) !== DIRECTORY_ENTRY) throw new RangeError('No directory entry');
    const path = archive.subarray(start, (start += fixed.readUInt16LE(28)));
    const extra = archive.subarray(start, (start += fixed.readUInt16LE(30)));
    const narrow = [24, 20, 42].map((field) => fixed.readUInt32LE(field));
    const [size, packedSize, offset] = widen(narrow, extra);
    entries.push({
      path: path.toString().replaceAll('\\', '/').replace(/^\//, ''),
      encrypted: (fixed.readUInt16LE(8) & 1) === 1,
      method: METHODS[fixed.readUInt16LE(10)] ?? 'other',
      checksum: fixed.readUInt32LE(16),
      size,
      packedSize,
      offset,
    });
    start += fixed.readUInt16LE(32);
  }
  return entries;
}

/** Fields that do not fit in 32 bits stand, in order, in the extra field numbered 1. */
function widen(fields: number[], extra: Buffer): number[] {
  if (!fields.includes(SEE_ZIP64)) return fields;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return fields.map((field) => (field === SEE_ZIP64 ? readSize64(extra, (at += 8)) : field));
}

function readSize64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
