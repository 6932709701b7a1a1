import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import type * as SheetJs from '@e965/xlsx';
import { EdqCheckError } from '../../model/error.js';
import { repairExcelXml } from './excel-xml.js';
import type { StoredSheet } from './merges.js';
import { LOCALE_FORMATS } from './number-format.js';
import { PARSING, storedSheets } from './sheetjs.js';
import { workbookForm } from './signature.js';
import { notWorkbookError, protectedError } from './workbook-errors.js';

export type LegacyAnswer = StoredSheet[] | { readonly code: string; readonly message: string };

interface FormatTable {
  get_table(): Record<number, string>;
  load(code: string, id: number): void;
}

function read(bytes: Buffer, name: string): StoredSheet[] {
  const sheetJs = createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJs;
  const formats = sheetJs.SSF as FormatTable;
  for (const { like, ids } of LOCALE_FORMATS) {
    for (const id of ids) formats.load(formats.get_table()[like], id);
  }
  try {
    const repaired = workbookForm(bytes) === 'excel-xml' ? repairExcelXml(bytes, name) : bytes;
    return storedSheets(sheetJs.read(repaired, { ...PARSING, type: 'buffer' }), name);
  } catch (error) {
    if (error instanceof EdqCheckError) throw error;
    const hasStream = (stream: string): boolean => bytes.includes(stream, 0, 'utf16le');
    if (/password|encrypt/i.test(String(error)) || hasStream('EncryptedPackage')) throw protectedError(name);
    if (!hasStream('WordDocument') && !hasStream('PowerPoint Document')) throw error;
    throw notWorkbookError(name, 'It is another kind of Office document. Check that it is the right file.');
  }
}

function answer({ bytes, name }: { bytes: Uint8Array; name: string }): LegacyAnswer {
  try {
    return read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), name);
  } catch (error) {
    if (!(error instanceof EdqCheckError)) throw error;
    return { code: error.code, message: error.message };
  }
}

parentPort?.postMessage(answer(workerData as Parameters<typeof answer>[0]));
