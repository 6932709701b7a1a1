import { EdqCheckError } from '../../model/error.js';
import type { FindingsFormat } from '../../model/events.js';
import type { Finding } from '../../model/finding.js';
import { csvCell } from '../../sources/csv-text.js';
import type { OpenOutput, OutputContext } from '../output.js';
import { ByteBuilder } from './byte-builder.js';

const BEFORE_KEY = ['input', 'record', 'line'] as const;
const AFTER_KEY = ['ruleId', 'label', 'attribute', 'column', 'value', 'code', 'severity', 'message'] as const;

const OF_ENTITIES = ['entity', 'category'] as const;

export function findingsFormat(path: string, option = '--errors'): FindingsFormat {
  if (/\.csv$/i.test(path)) return 'csv';
  if (/\.(jsonl|ndjson)$/i.test(path)) return 'jsonl';
  throw new EdqCheckError(
    'bad-option',
    `${option} cannot tell what to write to ${path}. End the name in .csv or .jsonl.`,
  );
}

/** The file of `--errors`. */
export function findingsFile(path: string): OpenOutput {
  const format = findingsFormat(path);
  return async (file, context) => {
    await file.write(findingsHead(format, context));
    let encoder: FindingLines | undefined;
    return {
      wants: format,
      add({ findings, lines }) {
        if (lines !== undefined) return file.write(lines);
        if (encoder?.input !== findings[0].input)
          encoder = new FindingLines(format, findings[0].input, context.keys);
        for (const finding of findings) encoder.add(finding);
        return file.write(encoder.bytes.take());
      },
    };
  };
}

/** The CSV opens with a byte-order mark, without which Excel would not read it as UTF-8. */
function findingsHead(format: FindingsFormat, { keys, hasEntities }: OutputContext): string {
  if (format === 'jsonl') return '';
  const after = [...AFTER_KEY, ...(hasEntities ? OF_ENTITIES : [])];
  const taken = [...BEFORE_KEY, ...after].map((name) => name.toLowerCase());
  const keyColumns = keys.map((key) => (taken.includes(key.toLowerCase()) ? `key.${key}` : key));
  return `\uFEFF${[...BEFORE_KEY, ...keyColumns, ...after].map(safeCell).join(',')}\r\n`;
}

/** How a format writes a value. Text made only of `plain` ASCII characters needs just `quote` around it. */
interface Syntax {
  readonly cell: (value: string | number | null) => string;
  readonly quote: string;
  readonly plain: RegExp;
  readonly plainStart: RegExp;
  /** What stands before a field's value. */
  readonly before: (field: keyof Finding) => string;
  readonly keys: (keys: readonly string[], key: Finding['key']) => string;
  readonly end: string;
}

const SYNTAXES: Readonly<Record<FindingsFormat, Syntax>> = {
  csv: {
    cell: safeCell,
    quote: '',
    plain: /(?![",;|])[ -~]/,
    plainStart: /[^ =+@-]/,
    before: (field) => (field === 'input' ? '' : ','),
    keys: (keys, key) => keys.map((name) => `,${safeCell(key?.[name] ?? null)}`).join(''),
    end: '\r\n',
  },
  jsonl: {
    cell: JSON.stringify,
    quote: '"',
    plain: /(?!["\\])[ -~]/,
    plainStart: /./s,
    before: (field) => `${field === 'input' ? '{' : ','}"${field}":`,
    keys: (_, key) => `,"key":${JSON.stringify(key)}`,
    end: '}\n',
  },
};

/** The bytes that all the findings of a rule share, and those that end the line for its first message. */
interface RulePieces {
  readonly first: Finding;
  readonly end: string;
  readonly beforeValue: Buffer;
  readonly beforeMessage: Buffer;
  readonly message: string;
  readonly withMessage: Buffer;
}

/** Writes the findings of one input as lines. There can be millions, so what repeats is encoded once. */
export class FindingLines {
  readonly bytes = new ByteBuilder();
  private readonly syntax: Syntax;
  private readonly plain: Uint8Array;
  private readonly plainStart: Uint8Array;
  private readonly pieces = new Map<string, RulePieces>();
  private readonly beforeRecord: Buffer;
  private readonly beforeLine: string;

  constructor(
    format: FindingsFormat,
    readonly input: string | null,
    private readonly keys: readonly string[],
  ) {
    const syntax = (this.syntax = SYNTAXES[format]);
    const table = (pattern: RegExp): Uint8Array =>
      new Uint8Array(128).map((_, code) => Number(pattern.test(String.fromCharCode(code))));
    this.plain = table(syntax.plain);
    this.plainStart = table(syntax.plainStart);
    this.beforeRecord = Buffer.from(syntax.before('input') + syntax.cell(input) + syntax.before('record'));
    this.beforeLine = syntax.before('line');
  }

  add(finding: Finding): void {
    const { bytes, syntax } = this;
    const known = this.pieces.get(finding.ruleId);
    const pieces = known !== undefined && isAlike(known.first, finding) ? known : this.piecesOf(finding);
    bytes.add(this.beforeRecord);
    this.number(finding.record);
    bytes.text(this.beforeLine);
    this.number(finding.line);
    if (this.keys.length > 0) bytes.text(syntax.keys(this.keys, finding.key));
    bytes.add(pieces.beforeValue);
    this.text(finding.value);
    if (finding.message === pieces.message) return bytes.add(pieces.withMessage);
    bytes.add(pieces.beforeMessage);
    this.text(finding.message);
    bytes.text(pieces.end);
  }

  private number(value: number | null): void {
    if (value === null) this.bytes.text(this.syntax.cell(null));
    else this.bytes.digits(value);
  }

  private text(value: string | null): void {
    const { bytes, syntax } = this;
    const isPlain =
      value !== null &&
      this.plainStart[value.charCodeAt(0) & 0x7f] === 1 &&
      bytes.tryQuoted(value, this.plain, syntax.quote);
    if (!isPlain) bytes.text(syntax.cell(value));
  }

  private piecesOf(finding: Finding): RulePieces {
    const { before, cell, keys } = this.syntax;
    const fields = (...names: Exclude<keyof Finding, 'key'>[]): string =>
      names.map((name) => before(name) + cell(finding[name] ?? null)).join('');
    const end = (finding.entity === undefined ? '' : fields(...OF_ENTITIES)) + this.syntax.end;
    const noKey = this.keys.length === 0 ? keys([], null) : '';
    const pieces = {
      first: finding,
      end,
      beforeValue: Buffer.from(noKey + fields('ruleId', 'label', 'attribute', 'column') + before('value')),
      beforeMessage: Buffer.from(fields('code', 'severity') + before('message')),
      message: finding.message,
      withMessage: Buffer.from(fields('code', 'severity', 'message') + end),
    };
    this.pieces.set(finding.ruleId, pieces);
    return pieces;
  }
}

function isAlike(one: Finding, other: Finding): boolean {
  if (one.column !== other.column || one.entity !== other.entity) return false;
  const varying = ['attribute', 'code', 'severity', 'category'] as const;
  return one.entity === undefined || varying.every((field) => one[field] === other[field]);
}

/** A plain negative number is no formula, and stays a number. */
const STARTS_FORMULA = /^(?!-\d+(?:\.\d+)?$)(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

export function safeCell(value: string | number | null): string {
  const text = String(value ?? '');
  return csvCell(STARTS_FORMULA.test(text) ? `'${text}` : text);
}
