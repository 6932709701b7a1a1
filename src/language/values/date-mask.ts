import { quote } from '../../model/names.js';

/** `java` is SimpleDateFormat's spelling to the letter. `either` also takes Excel's, in any case. */
export type MaskSpelling = 'java' | 'either';

const JAVA_LETTERS = {
  y: 'year',
  Y: 'year',
  M: 'month',
  L: 'month',
  d: 'day',
  D: 'dayOfYear',
  E: 'weekday',
  a: 'amPm',
  H: 'hour',
  k: 'hourFrom1',
  K: 'hour12',
  h: 'hour12From1',
  m: 'minute',
  s: 'second',
  S: 'fraction',
  z: 'zoneName',
  Z: 'zone',
  X: 'isoZone',
} as const;

export type DateField = (typeof JAVA_LETTERS)[keyof typeof JAVA_LETTERS];

/** A run of one letter, or text that stands for itself. */
export interface MaskPart {
  readonly field: DateField | 'text';
  readonly text: string;
}

const MOST_CHARACTERS = 200;
const JAVA_PART = /'(?:[^']|'')*'|([A-Za-z])\1*|[^']/gsy;
const EITHER_PART = /'(?:[^']|'')*'|"[^"]*"|\\.|[Aa][Mm]\/[Pp][Mm]|(?<=[sS][.,])0+|([A-Za-z])\1*|[^'"]/gsy;
/** What Excel's Format Cells box puts round a date format. */
const EXCEL_WRAPPING = /^\[\$-[\w-]+\]|;@$/g;

/** The parts of a mask, or a sentence that says what is wrong with it. */
export function readMask(mask: string, spelling: MaskSpelling): readonly MaskPart[] | string {
  const fault = (problem: string): string => `The date format ${quote(mask)} ${problem}`;
  if (mask.length > MOST_CHARACTERS) return fault(`is longer than ${MOST_CHARACTERS} characters.`);
  const bare = spelling === 'java' ? mask : mask.trim().replace(EXCEL_WRAPPING, '');
  const pieces = bare.match(spelling === 'java' ? JAVA_PART : EITHER_PART) ?? [];
  if (pieces.join('') !== bare) return fault('opens a quotation mark and never closes it.');

  const parts: MaskPart[] = [];
  for (const piece of spelling === 'java' ? pieces : inJavaSpelling(pieces)) {
    const field = (JAVA_LETTERS as Partial<Record<string, DateField>>)[piece[0]];
    if (field !== undefined) parts.push({ field, text: piece });
    else if (!/^[a-z]/i.test(piece)) parts.push({ field: 'text', text: unquoted(piece) });
    else
      return fault(
        `has the letter ${piece[0]}, which stands for no part of a date. Write it like dd/MM/yyyy HH:mm:ss, with other letters in single quotes.`,
      );
  }
  const fields = parts.map(({ field }) => field).filter((field) => field !== 'text');
  if (fields.length === 0) return fault('names no part of a date. Write it like dd/MM/yyyy.');
  const twice = ['year', 'month', 'day'].find((name) => fields.filter((field) => field === name).length > 1);
  if (spelling === 'either' && twice !== undefined)
    return fault(`has the ${twice} twice. Give one format, such as dd/MM/yyyy.`);
  return parts;
}

function unquoted(piece: string): string {
  if (piece.length === 1) return piece;
  if (piece[0] === '\\' || piece === "''") return piece[1];
  return piece[0] === '"' ? piece.slice(1, -1) : piece.slice(1, -1).replaceAll("''", "'");
}

/** In Excel, `mm` is the minute after hours or before seconds, and hours run to 23 unless there is an AM/PM. */
function inJavaSpelling(pieces: readonly string[]): string[] {
  const initials = pieces.map((piece) => (/^[a-z]/i.test(piece) ? piece[0].toLowerCase() : ''));
  return pieces.map((piece, at) => {
    const before = initials.slice(0, at).join('');
    const after = initials.slice(at + 1).join('');
    const as = (letter: string): string => letter.repeat(piece.length);
    if (/^0+$/.test(piece) && before.endsWith('s') && /[.,]/.test(pieces[at - 1])) return as('S');
    switch (initials[at]) {
      case 'a':
        return 'a';
      case 't':
        return piece.length === 1 ? `'${piece}'` : 'a';
      case 'd':
        // With no day of the month beside it, DDD is Java's day of the year.
        if (piece === 'DDD' && !(before + after).includes('d')) return piece;
        return as(piece.length > 2 ? 'E' : 'd');
      case 'h':
        return as(/a/.test(before + after) || pieces.includes('tt') ? 'h' : 'H');
      case 'm':
        return as(piece.length <= 2 && (/[hk]$/.test(before) || after.startsWith('s')) ? 'm' : 'M');
      case 's':
        return as(before.includes('s') ? 'S' : 's');
      default:
        return piece;
    }
  });
}
