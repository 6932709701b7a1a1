import { EdqCheckError } from '../model/error.js';
import { LIMITS, MIB } from '../model/limits.js';
import { quote } from '../model/names.js';
import { ByteWindow } from './byte-window.js';
import { openDelimitedTable } from './delimited/delimited-table.js';
import { openText } from './encoding/open-text.js';
import type { TextForm } from './encoding/text-form.js';
import type { TableRequest } from './header.js';
import { isWorkbook, workbookForm } from './sheets/signature.js';
import { jsonStart } from './json/json-start.js';
import type { Table } from './source.js';
import { isWebPage } from './web-page.js';

const SNIFF_BYTES = 4096;

/** A kind of file that is told by its first bytes. Any other file is text. */
interface BinaryKind {
  /** What a message calls such a file. */
  readonly noun: string;
  /** They only pick the files of a folder. */
  readonly endings: readonly string[];
  recognises(head: Buffer): boolean;
  /** `packed` says that the file came out of an archive. */
  open(window: ByteWindow, request: TableRequest, packed: boolean): Promise<Table>;
}

export const GZIP: BinaryKind = {
  noun: 'a compressed archive',
  endings: [],
  recognises: (head) => head[0] === 0x1f && head[1] === 0x8b,
  async open(window, request) {
    const { gunzip } = await import('./gunzip.js');
    return openTable(gunzip(window.rest(), request.name), { ...request, path: undefined }, true);
  },
};

export const PARQUET: BinaryKind = {
  noun: 'a Parquet file',
  endings: ['.parquet'],
  // eslint-disable-next-line no-control-regex -- what follows the signature tells it from a header that starts PAR1
  recognises: (head) => /^PAR1[\x15\x19\x00]/.test(head.toString('latin1', 0, 5)),
  open: async (window, request) =>
    (await import('./parquet/parquet-table.js')).openParquetTable(window, request),
};

const ZIP: BinaryKind = {
  noun: 'a spreadsheet or a zip archive',
  // An archive in a folder is often a backup of the files beside it, so it is read only when it is named.
  endings: [],
  recognises: (head) => workbookForm(head) === 'zip',
  async open(window, request, packed) {
    const { zippedFile } = await import('./unzip.js');
    const file = packed ? undefined : await zippedFile(window, request, DATA_ENDINGS);
    if (file === undefined) return openWorkbook(window, request);
    const table = await openTable(file.chunks, { ...request, path: undefined }, true);
    return {
      ...table,
      describe: () => `${quote(file.path)} in a zip archive, ${table.describe()}`,
      warnings: () => [...file.warnings, ...table.warnings()],
    };
  },
};

const BINARY_KINDS: readonly BinaryKind[] = [
  GZIP,
  ZIP,
  {
    noun: 'a spreadsheet',
    endings: ['.xlsx', '.xlsm', '.xls', '.ods'],
    recognises: isWorkbook,
    open: openWorkbook,
  },
  PARQUET,
];

export const DATA_ENDINGS = [
  ...['.csv', '.tsv', '.psv', '.tab', '.txt', '.dat', '.json', '.jsonl', '.ndjson'],
  ...BINARY_KINDS.flatMap(({ endings }) => endings),
];

/** Tells the kind of file by its content. The caller closes the source. */
export async function openTable(
  source: AsyncIterable<Uint8Array>,
  request: TableRequest,
  packed = false,
): Promise<Table> {
  const raw = new ByteWindow(source);
  const kind = await binaryKind(raw);
  if (kind !== undefined && !(packed && kind === GZIP)) return kind.open(raw, request, packed);
  const { window, text, isJson } = await openTableText(raw, request);
  if (!isJson) return openDelimitedTable(window, text, request, packed);
  const { openJsonTable } = await import('./json/json-table.js');
  return openJsonTable(window, text, request);
}

export async function binaryKind(raw: ByteWindow): Promise<BinaryKind | undefined> {
  await raw.fill(SNIFF_BYTES);
  return BINARY_KINDS.find((kind) => kind.recognises(raw.bytes.subarray(0, SNIFF_BYTES)));
}

export async function openTableText(
  raw: ByteWindow,
  { name, encoding, delimiter }: TableRequest,
): Promise<{ window: ByteWindow; text: TextForm; isJson: boolean }> {
  const { window, text } = await openText(raw, name, encoding);
  await window.fill(SNIFF_BYTES);
  const head = window.bytes.toString('latin1', 0, SNIFF_BYTES);
  refuseOtherKinds(head, name);
  return { window, text, isJson: delimiter === undefined && jsonStart(head) !== undefined };
}

async function openWorkbook(window: ByteWindow, request: TableRequest): Promise<Table> {
  await window.fill(LIMITS.unpackedWorkbookBytes + 1);
  if (!window.ended) {
    const limit = `${LIMITS.unpackedWorkbookBytes / MIB} MiB`;
    const message = `${request.name} is larger than ${limit}, the limit for a workbook. Save the data as CSV.`;
    throw new EdqCheckError('workbook-too-large', message);
  }
  const { openSheetTable } = await import('./sheets/sheet-table.js');
  return openSheetTable(window.bytes, request);
}

/* eslint-disable no-control-regex -- signatures of binary files */
const OTHER_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^%PDF-/, 'a PDF document'],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/, 'a compressed archive'],
  [/^\s*<\?xml\s/, 'an XML document'],
];
const BINARY_BYTE = /[\x02-\x08\x0e-\x19]/g;
/* eslint-enable no-control-regex */

function refuseOtherKinds(head: string, name: string): void {
  if (isWebPage(head)) {
    const message = `${name} is a web page, not a table, whatever its name says. Open it in Excel, and save it as xlsx or CSV.`;
    throw new EdqCheckError('not-a-table', message);
  }
  const binary = (head.match(BINARY_BYTE)?.length ?? 0) > 8 + head.length / 25;
  const kind = OTHER_KINDS.find(([start]) => start.test(head))?.[1] ?? (binary ? 'a binary file' : undefined);
  if (kind === undefined) return;
  const message = `${name} is ${kind}, not a table. Save or unpack the data as CSV, xlsx, xls, ods, JSON or Parquet.`;
  throw new EdqCheckError('not-a-table', message);
}
