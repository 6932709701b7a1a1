import type { Diagnostic } from '../../model/error.js';
import type { Problems } from '../problems.js';
import type { Field } from './rows.js';

const AS_TEXT =
  "Type it again with an apostrophe in front, as in '=value > 0, so that Excel keeps it as text.";

/**
 * A formula for us is text, so any other kind of cell is one that the spreadsheet has worked out for itself.
 * One that gives text is left alone: it may well build a formula from other cells.
 */
export function liveFormulaFault({ cell, place }: Field): Diagnostic | undefined {
  if (cell === undefined || cell.kind === 'text') return undefined;
  const sign = cell.kind === 'unsaved' ? 'holds a live formula with no saved result' : `shows ${cell.text}`;
  const message = `The cell ${sign}, so Excel has taken the formula as one of its own. ${AS_TEXT}`;
  return { code: 'live-formula', message, place };
}

/** The faults of a row, where that of a live formula stands in for any other of its cell. */
export function addRowFaults(
  { faults }: { readonly faults: readonly Diagnostic[] },
  live: Diagnostic | undefined,
  problems: Problems,
): void {
  problems.add({ faults: live ? [live, ...faults.filter(({ place }) => place !== live.place)] : faults });
}

/** A sheet saved as CSV keeps only the result of a live formula, and no sign that there was one. */
export function warnOfBareVerdict({ trimmed, place }: Field, problems: Problems): void {
  if (!/^(true|false)$/i.test(trimmed)) return;
  const message = `The formula is just ${trimmed}, whatever the data. Excel may have put its own result in place of your formula. ${AS_TEXT}`;
  problems.warn('live-formula', place, message);
}

/** No fault, since a formula may well look up the name of a condition and find that there is none. */
export function warnOfEmptyResult({ isEmptyResult, place }: Field, problems: Problems): void {
  if (!isEmptyResult) return;
  const message = `The cell looks empty but holds a formula that Excel has worked out itself, so the rule has no condition and applies to every record. Is the formula the condition? ${AS_TEXT} Otherwise clear the cell.`;
  problems.warn('live-formula', place, message);
}

/** Excel works TODAY() out only while the workbook is open, so a nightly run would keep an old date. */
export function refuseSavedToday({ cell, text, place }: Field, problems: Problems): void {
  if (cell?.readsClock !== true || cell.kind !== 'date') return;
  const message = `The cell holds a live formula, so the limit would stay at ${text} until the workbook is saved again. Type the word today instead, or use a Formula check such as value >= TODAY() - 30.`;
  problems.fault('live-formula', place, message);
}
