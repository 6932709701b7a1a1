import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import type { TableRequest } from '../header.js';
import { chooseRecords, ONE_RECORD, unknownRecords } from './choose-records.js';
import { headingsBeside, onlyComplete, warnOfChoice } from './inner-tables.js';
import { type JsonRecord, readRecords, type RecordStream, runsOn, splitRecords } from './json-records.js';
import { jsonStart } from './json-start.js';
import { type Member, splitMembers } from './members.js';
import { ObjectSplitter } from './object-splitter.js';

/** Where a JSON file has its records. */
export interface Layout {
  readonly records: RecordStream | Generator<JsonRecord[], void>;
  readonly description: string;
  /** Set where the records are the lines of the file, or the elements of the array that it is. */
  readonly fileKind?: 'json-lines' | 'json-array';
  /** Final once every record has been read. */
  readonly warnings: readonly Diagnostic[];
  /** The names of the columns where they stand apart from the records. Known once the first has been read. */
  readonly headings?: () => string[] | undefined;
}

const CHUNK_BYTES = 65_536;
const BATCH_RECORDS = 1024;

export async function findLayout(window: ByteWindow, text: TextForm, request: TableRequest): Promise<Layout> {
  const { name } = request;
  const start = jsonStart(window.bytes.toString('latin1', 0, CHUNK_BYTES));
  const plain = (warnings: readonly Diagnostic[] = []): Layout => ({
    records: readRecords(window, text, name, start === 'array'),
    description: start === 'array' ? 'JSON array' : 'JSON Lines',
    fileKind: start === 'array' ? 'json-array' : 'json-lines',
    warnings,
  });
  const found = start === 'object' ? await survey(window, text, request) : undefined;
  if (found === undefined) {
    if (request.records === undefined || request.records === ONE_RECORD) return plain();
    const message = `--records is for a file that is one JSON object, which ${name} is not. Leave it out.`;
    throw new EdqCheckError('bad-option', message);
  }
  if (typeof found === 'string') return arrayLayout(window, text, request, found, []);

  const document = text.decode(window.bytes, 0, window.bytes.length);
  const members = splitMembers(document);
  const choice = chooseRecords(members, found.arrays, request);
  const { warnings } = choice;
  if (choice.kind === 'array') {
    const headings = headingsBeside(found.arrays, choice.path);
    return { ...arrayLayout(window, text, request, choice.path, warnings), headings: () => headings };
  }
  if (choice.kind === 'record' && !/[\r\n]/.test(document.trim())) return plain(warnings);
  const fault = text.isSound(window.bytes) ? undefined : text.badBytes;
  const line = document.slice(0, document.indexOf('{')).split(/\r\n?|\n/).length;
  return {
    records: heldRecords(choice.kind === 'keyed' ? choice.table.records() : [members], line, fault),
    description: choice.kind === 'keyed' ? `JSON keyed by ${choice.table.keyedBy}` : 'JSON, one record',
    warnings,
  };
}

/**
 * Walks the first object without consuming it. Gives the finished walk if it is the whole file, and nothing if the file
 * is JSON Lines. A large file is walked only until the path of its records is known, and then that is given.
 */
async function survey(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
): Promise<ObjectSplitter | string | undefined> {
  const { name, records } = request;
  const walk = new ObjectSplitter(name, text, records);
  const pathSoFar = (): string | undefined => {
    if (records !== undefined) return walk.choseObject || records === ONE_RECORD ? undefined : records;
    return onlyComplete(walk.arrays, request)?.path;
  };
  let path: string | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; ; at += CHUNK_BYTES) {
      if (at > 0 && at % LIMITS.recordBytes === 0 && !walk.isClosed) path = pathSoFar();
      await window.fill(at + CHUNK_BYTES);
      if (path !== undefined || at >= window.bytes.length) return;
      if (at >= LIMITS.heldJsonBytes) throw tooLarge(name);
      yield window.bytes.subarray(at, at + CHUNK_BYTES);
    }
  }
  try {
    const stream = splitRecords(new ByteWindow(chunks()), text, name, walk);
    while (!(await stream.next()).done);
  } catch (error) {
    if (!(error instanceof EdqCheckError) || error.code !== 'damaged-json') throw error;
    // A walk that was stopped ends as if the file were cut short.
    if (path !== undefined && !walk.isClosed) return path;
    if (walk.isClosed || startsWithBrokenLine(window, walk)) return undefined;
    throw error;
  }
  return path ?? walk;
}

function startsWithBrokenLine({ bytes }: ByteWindow, { arrays }: ObjectSplitter): boolean {
  const [first, second = ''] = bytes
    .toString('latin1')
    .trimStart()
    .split(/[\r\n]\s*/, 2);
  const wrapsRecords = [...arrays.values()].some(({ sample }) => /^[[{]/.test(sample[0] ?? ''));
  return !runsOn(first) && (second.startsWith('{') || !wrapsRecords);
}

function arrayLayout(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
  path: string,
  earlier: readonly Diagnostic[],
): Layout {
  const { name } = request;
  const warnings = [...earlier];
  const walk = new ObjectSplitter(name, text, path);
  async function* records(): RecordStream {
    yield* splitRecords(window, text, name, walk);
    // The survey of a large file has not seen its end.
    if (!walk.arrays.has(path)) throw unknownRecords(name, path, walk.arrays);
    if (request.records !== undefined) return;
    onlyComplete(walk.arrays, request);
    warnings.push(...warnOfChoice(walk.arrays, path, request));
  }
  return {
    records: records(),
    description: `JSON, records in ${quote(path)}`,
    warnings,
    headings: () => headingsBeside(walk.arrays, path),
  };
}

/** Their values are spread over the object, so they all have the line on which it starts. */
function* heldRecords(
  objects: Iterable<readonly Member[]>,
  line: number,
  badBytes: string | undefined,
): Generator<JsonRecord[], void> {
  const bytes = Buffer.alloc(0);
  let batch: JsonRecord[] = [];
  let offset = 0;
  for (const members of objects) {
    const fault = badBytes && members.some(([, json]) => json.includes('\uFFFD')) ? badBytes : undefined;
    batch.push({ line, offset, bytes, json: '', members, fault });
    offset += members.reduce((length, [key, json]) => length + key.length + json.length, 2);
    if (batch.length < BATCH_RECORDS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

function tooLarge(name: string): EdqCheckError {
  return new EdqCheckError(
    'json-too-large',
    `${name} is one JSON object, and its first ${LIMITS.heldJsonBytes / MIB} MiB, which is the limit, show no array of ` +
      'records with the needed keys. Name the array with --records, or save the data as JSON Lines.',
  );
}
