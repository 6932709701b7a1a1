import { isBlankCharacter } from '../../../model/blank.js';
import type { Dialect } from '../../../model/dialect.js';
import { complement, range, union } from '../../patterns/char-set.js';
import { printSet } from './print-set.js';

export const BLANK_CHARACTERS = union(
  Array.from({ length: 0xff00 }, (_, codePoint) => codePoint)
    .filter(isBlankCharacter)
    .map((codePoint) => range(codePoint)),
);

export function isBlankSql(text: string, dialect: Dialect): string {
  // Most text starts with a visible ASCII character, and comparing is far quicker than matching.
  const startsVisibly = `${text} >= '!' AND ${text} < '~'`;
  const hasVisible = dialect.finds(text, printSet(complement(BLANK_CHARACTERS), dialect));
  return `(NOT (${startsVisibly}) AND (${text} = '' OR NOT ${hasVisible}))`;
}
