import { crc32, inflateRawSync } from 'node:zlib';
import { LIMITS, MIB } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import { headerLength, type ZipEntry, zipEntries } from '../zip-directory.js';
import { damagedError, protectedError, tooLargeError } from './workbook-errors.js';

/** The files of an archive by path, each unpacked and verified when called. */
export type Zip = ReadonlyMap<string, () => Buffer>;

/** SheetJS can unzip, but it neither bounds the output nor stops at a wrong checksum. */
export function openZip(bytes: Buffer, name: string): Zip {
  const entries = zipEntries(bytes);
  if (entries === undefined)
    throw damagedError(name, 'it is cut short, or its list of contents cannot be read');
  if (entries.some((entry) => entry.encrypted)) throw protectedError(name);
  if (entries.reduce((sum, entry) => sum + entry.size, 0) > LIMITS.unpackedWorkbookBytes) {
    const limit = LIMITS.unpackedWorkbookBytes / MIB / 1024;
    throw tooLargeError(name, `its unpacked size is over the limit of ${limit} GiB`);
  }
  const unpackOrRefuse = (entry: ZipEntry): Buffer => {
    const content = unpack(bytes, entry);
    if (content?.length === entry.size && crc32(content) === entry.checksum) return content;
    throw damagedError(name, `its part ${quote(entry.path)} cannot be unpacked`);
  };
  return new Map(entries.map((entry) => [entry.path, () => unpackOrRefuse(entry)]));
}

/** Inflating stops at the declared size, so an archive that understates it gains nothing. */
function unpack(bytes: Buffer, { offset, size, packedSize, method }: ZipEntry): Buffer | undefined {
  try {
    const start = offset + headerLength(bytes.subarray(offset));
    const packed = bytes.subarray(start, start + packedSize);
    return method !== 'stored' && size > 0
      ? inflateRawSync(packed, { maxOutputLength: size })
      : packed.subarray(0, size);
  } catch {
    return undefined;
  }
}
