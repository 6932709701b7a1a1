import { closeSync, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';
import { crc32, createInflateRaw } from 'node:zlib';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { LIMITS, MIB } from '../model/limits.js';
import { quote, quoteAll } from '../model/names.js';
import { statsOf } from '../system/files.js';
import type { ByteWindow } from './byte-window.js';
import { gunzip } from './gunzip.js';
import type { TableRequest } from './header.js';
import { inflate, INFLATING, isZlibError } from './inflate.js';
import { FIXED_HEADER_BYTES, headerLength, type ZipEntry, zipEntries } from './zip-directory.js';

interface ZippedFile {
  readonly path: string;
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly warnings: Diagnostic[];
}

const WORKBOOK_PART = /^xl\/|^(workbook\.xml|content\.xml|encrypted-package|META-INF\/manifest\.xml)$/i;
/** Folders, and what macOS, Windows and Excel leave in them. */
const NO_FILE = /\/$|(^|\/)(__MACOSX\/|(\._[^/]*|~\$[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$)/i;
const UNPACK = 'Unpack it, and check what it holds.';

/** The one data file of an archive. Undefined for a workbook, which is a zip too, and for what may be a broken one. */
export async function zippedFile(
  window: ByteWindow,
  request: TableRequest,
  dataEndings: readonly string[],
): Promise<ZippedFile | undefined> {
  const { name } = request;
  const entries = await listEntries(window, request);
  if (entries === undefined || entries.some(({ path }) => WORKBOOK_PART.test(path))) return undefined;
  const files = entries.filter(({ path }) => !NO_FILE.test(path));
  const isData = ({ path }: ZipEntry): boolean =>
    dataEndings.includes(extname(path.replace(/\.gz$/i, '')).toLowerCase());
  const data = files.length === 1 ? files : files.filter(isData);
  if (data.length === 0) return undefined;
  const [entry] = data;
  if (data.length > 1) {
    const held = quoteAll(pathsOf(data), 10);
    const message = `${name} is a zip archive with several data files: ${held}. Unpack it, and name the files to check.`;
    throw new EdqCheckError('ambiguous-zip', message);
  }
  if (entry.encrypted)
    throw new EdqCheckError('protected-zip', `${name} is a zip archive with a password. ${UNPACK}`);
  if (entry.method === 'other') {
    const message = `${name} is a zip archive that is compressed by another method than Deflate. ${UNPACK}`;
    throw new EdqCheckError('unsupported-zip', message);
  }
  const others = pathsOf(files.filter((file) => file !== entry));
  const message = `Not checked, not being named like data: ${quoteAll(others, 10)}. To check one, unpack the archive.`;
  const chunks = verifiedChunks(window, entry, name);
  return {
    path: entry.path,
    chunks: /\.gz$/i.test(entry.path) ? gunzip(chunks, name) : chunks,
    warnings: others.length === 0 ? [] : [{ code: 'not-checked', message, place: name }],
  };
}

function pathsOf(entries: readonly ZipEntry[]): string[] {
  return entries.map(({ path }) => path);
}

/** The list stands at the end of an archive, so one that arrives as a stream must be held in memory. */
async function listEntries(
  window: ByteWindow,
  { name, path }: TableRequest,
): Promise<ZipEntry[] | undefined> {
  const stats = path === undefined ? undefined : statsOf(path);
  if (path !== undefined && stats?.isFile()) return entriesOfFile(path, stats.size);
  await window.fill(LIMITS.unpackedWorkbookBytes + 1);
  if (window.ended) return zipEntries(window.bytes);
  const message =
    `${name} is larger than ${LIMITS.unpackedWorkbookBytes / MIB} MiB, the limit for a workbook, and for a zip archive ` +
    'that comes as a stream. Save the data as CSV, or name the archive as a file.';
  throw new EdqCheckError('workbook-too-large', message);
}

function entriesOfFile(path: string, length: number): ZipEntry[] | undefined {
  const file = openSync(path, 'r');
  const subarray = (start: number, end: number): Buffer => {
    const bytes = Buffer.alloc(end - start);
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, Math.min(start, length)));
  };
  try {
    return zipEntries({ length, subarray });
  } finally {
    closeSync(file);
  }
}

async function* verifiedChunks(
  window: ByteWindow,
  entry: ZipEntry,
  name: string,
): AsyncGenerator<Uint8Array> {
  const damaged = new EdqCheckError(
    'damaged-zip',
    `${name} is a damaged zip archive: ${quote(entry.path)} cannot be unpacked. Copy or export it again.`,
  );
  await skip(window, entry.offset);
  await window.fill(FIXED_HEADER_BYTES);
  if (window.bytes.length < FIXED_HEADER_BYTES) throw damaged;
  await skip(window, headerLength(window.bytes));
  const chunks =
    entry.method === 'stored' ? take(window, entry.packedSize) : inflate(window, createInflateRaw(INFLATING));
  let [size, checksum] = [0, 0];
  try {
    for await (const chunk of chunks) {
      [size, checksum] = [size + chunk.length, crc32(chunk, checksum)];
      if (size > entry.size) throw damaged;
      yield chunk;
    }
  } catch (error) {
    throw isZlibError(error) ? damaged : error;
  }
  if (size !== entry.size || checksum !== entry.checksum) throw damaged;
}

async function* take(window: ByteWindow, length: number): AsyncGenerator<Uint8Array> {
  for (const end = window.consumed + length; window.consumed < end;) {
    await window.fill(1);
    const chunk = window.bytes.subarray(0, Math.min(end - window.consumed, MIB));
    if (chunk.length === 0) return;
    window.consume(chunk.length);
    yield chunk;
  }
}

async function skip(window: ByteWindow, length: number): Promise<void> {
  const chunks = take(window, length);
  while (!(await chunks.next()).done);
}
