import { formatCount } from '../../model/names.js';
import { codePointHex } from '../terminal/terminal-text.js';

const MOST_CHARACTERS = 32_767;

/** What XML cannot hold or would alter, and an underscore that would be read as the start of an escape. */
// eslint-disable-next-line no-control-regex -- these are the characters in question
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]|_(?=x[\da-f]{1,4}[_\W])/gi;

/** Text as a workbook stores it. Excel offers to repair a file in which a cell is too long, so that is cut. */
export function storedText(text: string): string {
  let stored = escaped(text.slice(0, MOST_CHARACTERS + 1));
  for (let kept = MOST_CHARACTERS; stored.length > MOST_CHARACTERS;) {
    kept = Math.floor((Math.min(kept, text.length) * (MOST_CHARACTERS - 60)) / stored.length);
    stored = `${escaped(text.slice(0, kept))}… (cut from ${formatCount(text.length)} characters)`;
  }
  return stored;
}

function escaped(text: string): string {
  return text.toWellFormed().replace(UNSAFE, (character) => `_x${codePointHex(character)}_`);
}
