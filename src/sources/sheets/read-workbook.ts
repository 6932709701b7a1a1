import { EdqCheckError } from '../../model/error.js';
import { quoteAll } from '../../model/names.js';
import { fillMergesDown, type StoredSheet } from './merges.js';
import type { RulesSheet } from './sheet.js';
import { workbookForm } from './signature.js';
import { damagedError, notWorkbookError, protectedError } from './workbook-errors.js';
import { readXlsx } from './xlsx.js';
import { openZip } from './zip.js';

/** Of LibreOffice's largest sheets; Excel's end sooner. */
const LAST_ROW = 2 ** 24;

export async function readRulesWorkbook(bytes: Buffer, name: string): Promise<RulesSheet[]> {
  return (await readWorkbook(bytes, name)).map((sheet) => ({
    name: sheet.name,
    rows: fillMergesDown(sheet),
    firstCellStandsOut: sheet.firstCellStandsOut,
    hiddenLines: sheet.hiddenLines,
  }));
}

/** Every sheet, hidden or not. A row's cells may be a sparse array. */
export async function readWorkbook(bytes: Buffer, name: string): Promise<StoredSheet[]> {
  const sheets = await readByForm(bytes, name).catch((error: unknown) => {
    // The parsers throw whatever they stumble on; a broken installation is no fault of the file.
    if (error instanceof EdqCheckError || /MODULE_NOT_FOUND/.test(String((error as { code?: string }).code)))
      throw error;
    throw damagedError(name, 'its contents cannot be read');
  });
  if (sheets.length === 0) throw damagedError(name, 'it has no sheets');
  if (sheets.some(({ rows }) => (rows.at(-1)?.line ?? 0) > LAST_ROW)) {
    throw damagedError(name, 'it has a cell below the last row that a sheet can have');
  }
  return sheets;
}

async function readByForm(bytes: Buffer, name: string): Promise<StoredSheet[]> {
  switch (workbookForm(bytes)) {
    case 'zip':
      return readZipped(bytes, name);
    case 'flat-ods':
      return (await import('./ods.js')).readOds([bytes], name);
    case 'compound':
    case 'excel-xml':
      return (await import('./legacy.js')).readLegacy(bytes, name, bytes.length);
    case undefined:
      throw notWorkbookError(name, 'Open it in Excel and save it as an Excel workbook.');
  }
}

async function readZipped(bytes: Buffer, name: string): Promise<StoredSheet[]> {
  const zip = openZip(bytes, name);
  const paths = [...zip.keys()];
  const has = (pattern: RegExp): boolean => paths.some((path) => pattern.test(path));
  if (has(/^xl\/workbook\.bin$/i)) {
    // Unpacking each part once proves the sizes that SheetJS will trust.
    const size = [...zip.values()].reduce((sum, unpack) => sum + unpack().length, 0);
    return (await import('./legacy.js')).readLegacy(bytes, name, size);
  }
  if (has(/^xl\/|^workbook\.xml$/i)) return readXlsx(zip, name);
  if (zip.has('encrypted-package') || zip.get('META-INF/manifest.xml')?.().includes('encryption-data')) {
    throw protectedError(name);
  }
  const content = zip.get('content.xml');
  if (content !== undefined) {
    const styles = zip.get('styles.xml');
    return (await import('./ods.js')).readOds(styles ? [styles(), content()] : [content()], name);
  }
  const held = paths.length === 0 ? 'nothing' : quoteAll(paths, 3);
  throw notWorkbookError(name, `It is a zip archive that holds ${held}. Unpack it and give the file inside.`);
}
