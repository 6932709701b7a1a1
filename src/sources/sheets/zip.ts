import { crc32, inflateRawSync } from 'node:zlib';
import { LIMITS, MIB } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import { damagedError, protectedError, tooLargeError } from './workbook-errors.js';

/** The files of an archive by path, each unpacked and verified when called. */
export type Zip = ReadonlyMap<string, () => Buffer>;

interface Entry {
  readonly path: string;
  readonly encrypted: boolean;
  readonly deflated: boolean;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const END_RECORD = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;

/** SheetJS can unzip, but it neither bounds the output nor stops at a wrong checksum. */
export function openZip(bytes: Buffer, name: string): Zip {
  let entries: Entry[];
  try {
    entries = readDirectory(bytes);
  } catch {
    throw damagedError(name, 'it is cut short, or its list of contents cannot be read');
  }
  if (entries.some((entry) => entry.encrypted)) throw protectedError(name);
  if (entries.reduce((sum, entry) => sum + entry.size, 0) > LIMITS.unpackedWorkbookBytes) {
    const limit = LIMITS.unpackedWorkbookBytes / MIB / 1024;
    throw tooLargeError(name, `its unpacked size is over the limit of ${limit} GiB`);
  }
  const unpackOrRefuse = (entry: Entry): Buffer => {
    const content = unpack(bytes, entry);
    if (content?.length === entry.size && crc32(content) === entry.checksum) return content;
    throw damagedError(name, `its part ${quote(entry.path)} cannot be unpacked`);
  };
  return new Map(entries.map((entry) => [entry.path, () => unpackOrRefuse(entry)]));
}

function readDirectory(bytes: Buffer): Entry[] {
  const end = bytes.lastIndexOf(END_RECORD);
  let count = bytes.readUInt16LE(end < 0 ? end : end + 10);
  let at = bytes.readUInt32LE(end + 16);
  if (end >= 20 && bytes.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const end64 = readSize64(bytes, end - 12);
    [count, at] = [readSize64(bytes, end64 + 32), readSize64(bytes, end64 + 48)];
  }
  const entries: Entry[] = [];
  while (entries.length < count) {
    if (bytes.readUInt32LE(at) !== DIRECTORY_ENTRY) throw new RangeError('No directory entry');
    const extraStart = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = extraStart + bytes.readUInt16LE(at + 30);
    const narrow = [24, 20, 42].map((field) => bytes.readUInt32LE(at + field));
    const [size, packedSize, offset] = widen(narrow, bytes.subarray(extraStart, extraEnd));
    entries.push({
      path: bytes
        .toString('utf8', at + 46, extraStart)
        .replaceAll('\\', '/')
        .replace(/^\//, ''),
      encrypted: (bytes.readUInt16LE(at + 8) & 1) === 1,
      deflated: bytes.readUInt16LE(at + 10) !== 0,
      checksum: bytes.readUInt32LE(at + 16),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + bytes.readUInt16LE(at + 32);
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

/** Inflating stops at the declared size, so an archive that understates it gains nothing. */
function unpack(bytes: Buffer, { offset, size, packedSize, deflated }: Entry): Buffer | undefined {
  try {
    const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28);
    const packed = bytes.subarray(start, start + packedSize);
    return deflated && size > 0
      ? inflateRawSync(packed, { maxOutputLength: size })
      : packed.subarray(0, size);
  } catch {
    return undefined;
  }
}
