import { SaxesParser } from 'saxes';
import { LIMITS, MIB } from '../../model/limits.js';
import { refuseTooManyColumns } from '../header.js';
import { booleanCell, CLOCK_CALL, isoDateCell, numberCell, textCell, UNSAVED } from './cell-text.js';
import type { Merge, StoredSheet } from './merges.js';
import { type NumberFormat, PLAIN } from './number-format.js';
import { type Attributes, OdsStyles } from './ods-styles.js';
import type { Cell, SheetRow } from './sheet.js';
import { notWorkbookError, spareHeapBytes, tooLargeError } from './workbook-errors.js';

const DURATION = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

// SheetJS's OpenDocument reader ignores column styles, so loses `007`, expands repeats without bound
// and miscounts empty rows. Hence this one.

/** Comments, drawings and the like, whose text and tables are no cells of the sheet. */
const ASIDE =
  /^(draw:|office:(annotation|forms)$|table:(shapes|dde-links|tracked-changes|content-validations)$)/;
const HEAP_PER_CELL = 120;
const HEAP_PER_REPEAT = 8;

/** `documents` are the XML files that make up the workbook, styles first. */
export function readOds(documents: readonly Buffer[], name: string): StoredSheet[] {
  const reader = new OdsReader(name);
  for (const bytes of documents) {
    const parser = new SaxesParser({ xmlns: false, position: false } as const);
    let asideDepth = 0;
    parser.on('opentag', (tag) => {
      if (asideDepth > 0 || ASIDE.test(tag.name)) asideDepth++;
      else reader.open(localName(tag.name), localAttributes(tag.attributes));
    });
    parser.on('closetag', (tag) => (asideDepth > 0 ? asideDepth-- : reader.close(localName(tag.name))));
    for (const event of ['text', 'cdata'] as const)
      parser.on(event, (text) => asideDepth > 0 || reader.text(text));
    const decoder = new TextDecoder('utf-8', { fatal: true });
    for (let at = 0; at < bytes.length; at += MIB) {
      reader.spend(2 * Math.min(MIB, bytes.length - at));
      parser.write(decoder.decode(bytes.subarray(at, at + MIB), { stream: true }));
    }
    parser.close();
  }
  if (reader.isSpreadsheet) return reader.sheets;
  throw notWorkbookError(name, 'It is another kind of OpenDocument file. Check that it is the right file.');
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function localAttributes(attributes: Record<string, string>): Attributes {
  const local: Record<string, string> = {};
  for (const key in attributes) {
    if (key !== 'calcext:value-type') local[localName(key)] = attributes[key];
    else if (attributes[key] === 'error') local.error = '';
  }
  return local;
}

function count(text: string | undefined): number {
  return Math.max(1, Math.floor(Number(text)) || 1);
}

class OdsReader {
  readonly sheets: StoredSheet[] = [];
  isSpreadsheet = false;
  private readonly styles = new OdsStyles();
  private spare = spareHeapBytes();
  private sheet = newSheet('');
  private columnStyles: (string | undefined)[] = [];
  private line = 1;
  private column = 0;
  private row: Attributes = {};
  private cells: Cell[] = [];
  private emptyResults: number[] | undefined;
  private cell: Attributes | undefined;
  private shown: string | undefined;
  private inParagraph = false;
  private firstColumnBegun = false;

  constructor(private readonly name: string) {}

  spend(heapBytes: number): void {
    this.spare -= heapBytes;
    if (this.spare < 0) throw tooLargeError(this.name);
  }

  open(tag: string, attributes: Attributes): void {
    if (this.cell) this.openInCell(tag, attributes);
    else if (tag === 'table-cell' || tag === 'covered-table-cell')
      [this.cell, this.shown] = [attributes, undefined];
    else if (tag === 'table-row') [this.row, this.cells, this.column] = [attributes, [], 0];
    else if (tag === 'table') this.startSheet(attributes.name ?? '');
    else if (tag === 'table-column') this.addColumns(attributes);
    else if (tag === 'spreadsheet') this.isSpreadsheet = true;
    else this.styles.open(tag, attributes);
  }

  text(text: string): void {
    if (this.inParagraph) this.shown += text.replace(/\n[ \t\n]*/g, ' ');
    else this.styles.text(text);
  }

  close(tag: string): void {
    if (tag === 'p' || tag === 'h') this.inParagraph = false;
    else if (this.cell && tag.endsWith('table-cell')) this.endCell(this.cell);
    else if (tag === 'table-row') this.endRow();
    else if (tag === 'table') this.sheets.push(this.sheet);
    else this.styles.close(tag);
  }

  private startSheet(name: string): void {
    this.sheet = newSheet(name);
    this.columnStyles = [];
    this.line = 1;
    this.firstColumnBegun = false;
  }

  private openInCell(tag: string, attributes: Attributes): void {
    if (tag === 'p' || tag === 'h') {
      this.shown = this.shown === undefined ? '' : `${this.shown}\n`;
      this.inParagraph = true;
    } else if (this.inParagraph && tag === 's') {
      this.spend(2 * count(attributes.c));
      this.shown += ' '.repeat(count(attributes.c));
    } else if (this.inParagraph && (tag === 'tab' || tag === 'line-break')) {
      this.shown += tag === 'tab' ? '\t' : '\n';
    }
  }

  private addColumns(attributes: Attributes): void {
    const end = Math.min(
      this.columnStyles.length + count(attributes['number-columns-repeated']),
      LIMITS.columns,
    );
    while (this.columnStyles.length < end) this.columnStyles.push(attributes['default-cell-style-name']);
  }

  private endCell(attributes: Attributes): void {
    const first = this.column;
    this.column += count(attributes['number-columns-repeated']);
    this.cell = undefined;
    const ownStyle = attributes['style-name'] ?? this.row['default-cell-style-name'];
    for (let column = first; column < this.column; column++) {
      const style = ownStyle ?? this.columnStyles[column];
      const cell = odsCell(attributes, this.shown, this.styles.format(style));
      if (cell === undefined && attributes.formula !== undefined) (this.emptyResults ??= []).push(column);
      if (cell === undefined) return;
      refuseTooManyColumns(this.column, this.name);
      this.spend(HEAP_PER_CELL);
      this.cells[column] = CLOCK_CALL.test(attributes.formula ?? '') ? { ...cell, readsClock: true } : cell;
      if (column === 0 && !this.firstColumnBegun) this.sheet.firstCellStandsOut = this.styles.isBold(style);
      this.firstColumnBegun ||= column === 0;
    }
    const height = count(attributes['number-rows-spanned']);
    if (height > 1) this.sheet.merges.push({ column: first, top: this.line, bottom: this.line + height - 1 });
  }

  private endRow(): void {
    const { cells, emptyResults, line: first } = this;
    this.emptyResults = undefined;
    this.line += count(this.row['number-rows-repeated']);
    if (cells.length === 0) return;
    if ((this.row.visibility ?? 'visible') !== 'visible') this.sheet.hiddenLines.push(first);
    this.spend((this.line - first) * (HEAP_PER_CELL + cells.length * HEAP_PER_REPEAT));
    for (let line = first; line < this.line; line++) this.sheet.rows.push({ line, cells, emptyResults });
  }
}

interface GrowingSheet extends StoredSheet {
  readonly rows: SheetRow[];
  readonly merges: Merge[];
  readonly hiddenLines: number[];
  firstCellStandsOut: boolean;
}

function newSheet(name: string): GrowingSheet {
  return { name, rows: [], merges: [], hiddenLines: [], firstCellStandsOut: false };
}

/** `shown` is the text of the cell's paragraphs, if it has any. */
function odsCell(attributes: Attributes, shown: string | undefined, format: NumberFormat): Cell | undefined {
  const type = attributes['value-type'];
  const text = attributes['string-value'] || shown || '';
  if (attributes.error !== undefined || type === 'error') return { text: shown ?? text, kind: 'error' };
  const { value, 'date-value': date, 'boolean-value': truth, 'time-value': time = '' } = attributes;
  if (type === 'boolean' && truth !== undefined) return booleanCell(/^(true|1)$/i.test(truth));
  if (type === 'date' && date !== undefined) return isoDateCell(date, format);
  const duration = type === 'time' ? DURATION.exec(time) : null;
  if (duration !== null) {
    const [days, hours, minutes, seconds] = duration.slice(2).map((part = '0') => Number(part));
    const length = days + hours / 24 + minutes / 1440 + seconds / 86_400;
    return numberCell(
      duration[1] ? -length : length,
      { kind: format.kind === 'time' ? 'time' : 'duration' },
      false,
    );
  }
  if (type === 'percentage' && value) return numberCell(Number(value), { kind: 'percent' }, false);
  if (type !== 'string' && value) return numberCell(Number(value), type === 'float' ? format : PLAIN, false);
  const unsaved = attributes.formula !== undefined && type !== 'string' && shown === undefined;
  return unsaved ? UNSAVED : textCell(text);
}
