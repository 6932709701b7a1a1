import { EdqCheckError } from '../model/error.js';
import { LIMITS, MIB } from '../model/limits.js';
import { ByteWindow } from './byte-window.js';
import { openDelimitedTable } from './delimited/delimited-table.js';
import { openText } from './encoding/open-text.js';
import type { TextForm } from './encoding/text-form.js';
import { isWorkbook } from './sheets/signature.js';
import type { Table, TableRequest } from './table.js';

const SNIFF_BYTES = 4096;

/** Tells the kind of file by its content. The caller closes the source. */
export async function openTable(source: AsyncIterable<Uint8Array>, request: TableRequest): Promise<Table> {
  let raw = new ByteWindow(source);
  const packed = (await binaryKind(raw)) === 'gzip';
  if (packed) {
    const { gunzip } = await import('./gunzip.js');
    raw = new ByteWindow(gunzip(raw.rest(), request.name));
  }
  const kind = await binaryKind(raw);
  if (kind === 'workbook') return openWorkbook(raw, request);
  if (kind === 'parquet') {
    const { openParquetTable } = await import('./parquet/parquet-table.js');
    return openParquetTable(raw, packed ? { ...request, path: undefined } : request);
  }
  const { window, text, isJson } = await openTableText(raw, request);
  if (!isJson) return openDelimitedTable(window, text, request, packed);
  const { openJsonTable } = await import('./json/json-table.js');
  return openJsonTable(window, text, request);
}

export async function binaryKind(raw: ByteWindow): Promise<'gzip' | 'workbook' | 'parquet' | undefined> {
  await raw.fill(SNIFF_BYTES);
  if (raw.bytes[0] === 0x1f && raw.bytes[1] === 0x8b) return 'gzip';
  if (isWorkbook(raw.bytes.subarray(0, SNIFF_BYTES))) return 'workbook';
  // eslint-disable-next-line no-control-regex -- what follows the signature tells it from a header that starts PAR1
  return /^PAR1[\x15\x19\x00]/.test(raw.bytes.toString('latin1', 0, 5)) ? 'parquet' : undefined;
}

export async function openTableText(
  raw: ByteWindow,
  { name, encoding, delimiter }: TableRequest,
): Promise<{ window: ByteWindow; text: TextForm; isJson: boolean }> {
  const { window, text } = await openText(raw, name, encoding);
  await window.fill(SNIFF_BYTES);
  const head = window.bytes.toString('latin1', 0, SNIFF_BYTES);
  refuseOtherKinds(head, name);
  return { window, text, isJson: delimiter === undefined && /^\s*(\{\s*["}]|\[\s*[{\]])/.test(head) };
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
  [/^\s*<(!doctype html|html|table)\b/i, 'a web page'],
  [/^\s*<\?xml\s/, 'an XML document'],
];
const BINARY_BYTE = /[\x02-\x08\x0e-\x19]/g;
/* eslint-enable no-control-regex */

function refuseOtherKinds(head: string, name: string): void {
  const binary = (head.match(BINARY_BYTE)?.length ?? 0) > 8 + head.length / 25;
  const kind = OTHER_KINDS.find(([start]) => start.test(head))?.[1] ?? (binary ? 'a binary file' : undefined);
  if (kind === undefined) return;
  const message = `${name} is ${kind}, not a table. Save or unpack the data as CSV, xlsx, xls, ods, JSON or Parquet.`;
  throw new EdqCheckError('not-a-table', message);
}
