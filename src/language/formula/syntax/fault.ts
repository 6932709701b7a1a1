import { textWidth } from '../../../model/text-width.js';

const SHOWN_BEFORE = 45;
const SHOWN_IN_ALL = 70;

/** What is wrong with a formula, and at which offset of its text. */
export class FormulaFault extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly code = 'bad-formula',
  ) {
    super(message);
  }

  /** The message, then the formula around the place on one line, then a caret under the place. */
  describe(source: string): string {
    const start = Math.max(0, this.offset - SHOWN_BEFORE);
    const end = start + SHOWN_IN_ALL;
    const shown = (from: number, to: number): string =>
      source
        .slice(from, to)
        .toWellFormed()
        .replace(/[\p{Cc}\p{Cf}\p{Z}]/gu, ' ');
    const before = (start > 0 ? '…' : '') + shown(start, this.offset);
    const after = shown(this.offset, end) + (end < source.length ? '…' : '');
    return `${this.message}\n      ${before}${after}\n      ${' '.repeat(textWidth(before))}^`;
  }
}
