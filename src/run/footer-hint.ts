import { isBlank, trimBlanks } from '../model/blank.js';
import type { Diagnostic } from '../model/error.js';
import type { EndRecord } from '../model/footer.js';
import { counted } from '../model/names.js';
import type { Tally } from './tally.js';

const LABELS = [
  '(grand|sub|report|overall|batch|file|control)?[ -]?totals?',
  'sum|summary|(end|zwischen)?summen?|(ins)?gesamt\\p{L}*|ergebnis|(overall )?result',
  'total[ei]|totales|(eind)?totaal|totalt|i alt|somme|somma|soma|sum+a|razem|celkem|yhteensä|toplam',
  'итого|всего|合计|合計|总计|総計|합계',
  'trailer|trlr?|footer|eof|end of|(t|end)$|(closing|ending) balance|endsaldo',
  '((record|row) ?)?count|(number|no\\.?) of (records|rows)|anzahl|(\\d+ )?(records?|rows?)',
  '(report )?(generated|exported|printed)|copyright|confidential|page \\d',
];
/** SAP marks a total with stars alone, and other reports put stars or dashes around a word. */
const LABEL = new RegExp(`^(\\*+$|©|[*=#([ -]*(${LABELS.join('|')})(?!\\p{L}))`, 'iu');
const FIGURE = /^[-+(\p{Sc} ]*\d[\d.,'\s]*[-)%\p{Sc} ]*$/u;

/** The failing records at the end of an input may be no records at all. */
export function warnOfFooter(input: string, tally: Tally, others: readonly Diagnostic[]): Diagnostic[] {
  const footer = footerOf(tally);
  const [first, last] = [footer.at(0)?.line ?? null, footer.at(-1)?.line ?? null];
  if (first === null || last === null || footer.length === tally.records) return [];
  const rows = Math.max(footer.length, last - first + 1);
  const option = `--footer-rows ${rows}`;
  const message =
    rows > 1
      ? `The last ${counted(rows, 'row')} fail, and look like totals or a footer. If they are no records, leave them out with ${option}.`
      : footer[0].cells === null
        ? `Only the last row cannot be read. If it is a trailer or footer, and not a damaged record, leave it out with ${option}.`
        : `The last row fails, and looks like a total or footer. If it is no record, leave it out with ${option}.`;
  const more = others.some(({ code }) => code === 'not-records')
    ? ' If a count of rows ends the file, add the lines down to that one.'
    : '';
  return [{ code: 'likely-footer', message: message + more, place: `${input}:${first}` }];
}

/** When in doubt it takes too few, since advice to leave out a real record would hide that record's faults. */
function footerOf({ endRecords, records, unreadable }: Tally): readonly EndRecord[] {
  const failing = endRecords.filter(({ record }, at) => record === records - (endRecords.length - 1 - at));
  const start = failing.findLastIndex((row) => !isLabelled(row) && !isSum(row) && !isNote(row)) + 1;
  const labelled = failing.findIndex((row, at) => at >= start && isLabelled(row));
  if (labelled >= 0) return failing.slice(labelled);
  const [last, before] = failing.toReversed() as (EndRecord | undefined)[];
  if (last === undefined) return [];
  // Where its neighbours have the same fault, a row is just one more bad record.
  const standsOut = last.cells === null ? unreadable === 1 : isSum(last) && !(before && isSum(before));
  return standsOut ? [last] : [];
}

function filled({ cells }: EndRecord): string[] {
  return (cells ?? []).map(trimBlanks).filter((cell) => cell !== '');
}

function isLabelled(row: EndRecord): boolean {
  return LABEL.test(filled(row).at(0) ?? '');
}

/** A total with no label has nothing where the key should be, and only numbers after that. */
function isSum(row: EndRecord): boolean {
  const values = filled(row);
  return isBlank(row.cells?.[0] ?? '') && values.length > 0 && values.every(isFigure);
}

/** The pattern would be slow on a long run of spaces, which no figure has. */
function isFigure(value: string): boolean {
  return value.length <= 50 && FIGURE.test(value);
}

/** A line of text, as may stand below a total. */
function isNote({ cells }: EndRecord): boolean {
  return cells === null || cells.slice(1).every(isBlank);
}
