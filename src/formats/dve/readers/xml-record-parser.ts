import { SaxesParser } from 'saxes';
import type { XmlReader } from '../contract/contract.js';
import { LIMITS } from '../../../model/limits.js';
import { recordTooLarge } from '../../../sources/delimited/record-reader.js';
import { notWellFormed, tooDeep } from '../../../sources/xml/read-xml.js';

export interface RecordElement {
  /** Without its prefix. */
  readonly name: string;
  readonly line: number;
  readonly children: RecordElement[];
  /** What stands before its first child. */
  text: string;
}

/** Takes a document piece by piece, and keeps only the records that are open. A DOCTYPE is passed over. */
export class RecordParser {
  private readonly parser = new SaxesParser({ xmlns: false } as const);
  private readonly open: RecordElement[] = [{ name: '', line: 1, children: [], text: '' }];
  private closed = this.open[0];
  private readonly openRecords: RecordElement[] = [];
  private finished: RecordElement[] = [];
  private linesBefore = 0;
  private hasStarted = false;
  /** Where the parser last held nothing. */
  private emptyAt = 0;

  constructor(
    private readonly file: string,
    private readonly tags: Pick<XmlReader, 'recordTag' | 'rootTag'>,
    private readonly fieldNames: ReadonlySet<string>,
  ) {
    const { parser, open } = this;
    parser.on('opentagstart', ({ name }) => this.start(name.slice(name.indexOf(':') + 1)));
    for (const event of ['text', 'cdata'] as const) {
      parser.on(event, (part) => {
        const element = open[open.length - 1];
        if (this.openRecords.length > 0 && element.children.length === 0) element.text += part;
      });
    }
    parser.on('closetag', () => {
      this.closed = open.pop() ?? this.closed;
      if (this.closed === this.openRecords.at(-1)) this.finished.push(...this.openRecords.splice(-1));
      if (this.openRecords.length === 0) this.emptyAt = parser.position;
    });
    parser.on('error', ({ message }) => {
      const [closed, current] = [this.closed, open[open.length - 1]].map(({ name, line }) => ({
        name,
        place: `${file}:${line}`,
      }));
      throw notWellFormed(`${file}:${this.line}`, message, closed, current);
    });
  }

  get line(): number {
    return this.linesBefore + this.parser.line;
  }

  /** Gives the records that end in this piece. */
  read(piece: string): RecordElement[] {
    // Exports often have blank lines before their declaration, where XML allows none.
    const text = this.hasStarted ? piece : piece.trimStart();
    this.linesBefore += piece.slice(0, piece.length - text.length).split(/\r\n?|\n/).length - 1;
    this.hasStarted ||= text !== '';
    this.finished = [];
    this.parser.write(text);
    if (this.parser.position - this.emptyAt > LIMITS.recordBytes)
      throw recordTooLarge(`${this.file}:${this.openRecords[0]?.line ?? this.line}`);
    return this.finished;
  }

  finish(): void {
    this.parser.close();
  }

  private start(name: string): void {
    const { open, openRecords, tags } = this;
    // The parser has read one character past the name, which may have been a line break.
    const element = { name, line: this.line - (this.parser.column === 0 ? 1 : 0), children: [], text: '' };
    if (open.length > LIMITS.depth) throw tooDeep(`${this.file}:${element.line}`);
    const parent = open[open.length - 1];
    if (openRecords.length > 0) parent.children.push(element);
    const isRecord =
      name === tags.recordTag &&
      !(parent === openRecords.at(-1) && this.fieldNames.has(name)) &&
      (tags.rootTag === null || tags.rootTag === name || open.some((outer) => outer.name === tags.rootTag));
    if (isRecord) openRecords.push(element);
    open.push(element);
  }
}
