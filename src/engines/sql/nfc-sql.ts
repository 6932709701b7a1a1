import { type CharSet, range, union } from '../../language/patterns/char-set.js';
import type { Dialect } from '../../model/dialect.js';
import { isStable } from '../scanner/code-points.js';
import { printSet } from '../../language/checks/sql/print-set.js';

/** Beyond this lie only ideographs, the first plane of which is stable, and selectors. */
const TESTED = 0x20000;

let pattern: string | undefined;

/** For a back end without form NFC: whether the text could be other than it is in that form. */
export function mayNeedNfc(text: string, dialect: Dialect): string {
  // The look-ahead spares Latin text a walk through hundreds of ranges.
  pattern ??= `(?=[^\\x{0}-\\x{2ff}])${printSet(unstableCharacters(), dialect)}`;
  return `(octet_length(${text}) > length(${text}) AND ${dialect.finds(text, pattern)})`;
}

function unstableCharacters(): CharSet {
  const ranges = [range(0x2f800, 0x10ffff)];
  for (let from = 0; from < TESTED; from++) {
    if (isStable(from)) continue;
    let to = from;
    while (!isStable(to + 1)) to++;
    ranges.push(range(from, to));
    from = to;
  }
  return union(ranges);
}
