import { LIMITS } from '../../../model/limits.js';
import { quote } from '../../../model/names.js';
import { compilePatterns, type Matcher, patternFault } from '../../patterns/pattern.js';
import { codePointCount, offsetAfter } from '../../values/code-points.js';
import { Decimal } from '../../values/decimal.js';
import { ErrorValue } from '../value.js';
import { eager, type FormulaFunction } from './definition.js';
import { logical, optional, prepared, text, whole } from './parameters.js';
import { TEXT_TOO_LONG } from './text.js';

/** As in Excel. */
const LONGEST_WILDCARD = 255;
/** A search can take as many steps as the product of the two lengths. */
const MOST_STEPS = LIMITS.formulaTextCharacters ** 2;
const MOST_PIECES = LIMITS.formulaTextCharacters + 1;
const TOO_MANY_STEPS = new ErrorValue('#VALUE!', 'the texts are too long to search');

/** The instance that stands for all of them. No text is long enough to have one of this number. */
const EVERY = 1e15 - 1;

const TEXT = text('text');
const START = optional(whole('start', 1), Decimal.ONE);

interface Sought {
  readonly text: string;
  /** Where it first stands from this offset on, or -1. */
  find(within: string, from: number): number;
}

function position(sought: Sought, within: string, start: number): Decimal | ErrorValue {
  if (sought.text.length * within.length > MOST_STEPS) return TOO_MANY_STEPS;
  const beyondEnd = start > 1 && offsetAfter(within, 0, start - 2) === within.length;
  const at = beyondEnd ? -1 : sought.find(within, offsetAfter(within, 0, start - 1));
  if (at < 0) return new ErrorValue('#VALUE!', `${quote(sought.text)} is not found in ${quote(within)}`);
  return Decimal.of(codePointCount(within.slice(0, at)) + 1);
}

function exactly(sought: string): Sought {
  return { text: sought, find: (within, from) => within.indexOf(sought, from) };
}

/** The pieces between stars are found one after another, so nothing is ever tried twice. */
function withWildcards(sought: string): Sought | string {
  if (sought.length > LONGEST_WILDCARD) return `SEARCH looks for at most ${LONGEST_WILDCARD} characters.`;
  const sources = [''];
  for (const part of sought.match(/~[~*?]|./gsu) ?? []) {
    const codePoint = part.codePointAt(/^~./.test(part) ? 1 : 0) ?? 0;
    if (part === '*') sources.push('');
    else sources[sources.length - 1] += part === '?' ? '.' : `\\u{${codePoint.toString(16)}}`;
  }
  const pieces = sources.map((source) => new RegExp(source, 'gisu'));
  return {
    text: sought,
    find(within, from) {
      let first: number | undefined;
      for (const piece of pieces) {
        piece.lastIndex = from;
        const match = piece.exec(within);
        if (match === null) return -1;
        first ??= match.index;
        from = piece.lastIndex;
      }
      return first ?? -1;
    },
  };
}

function substitute(within: string, old: string, replacement: string, instance: number): string | ErrorValue {
  if (old === '') return within;
  if (old.length * within.length > MOST_STEPS) return TOO_MANY_STEPS;
  const pieces = within.split(old, MOST_PIECES + 1);
  if (pieces.length > MOST_PIECES) return TOO_MANY_STEPS;
  const every = instance === EVERY;
  if (!every && instance >= pieces.length) return within;
  const growth = (replacement.length - old.length) * (every ? pieces.length - 1 : 1);
  if (growth > 0 && within.length + growth > LIMITS.formulaTextCharacters) return TEXT_TOO_LONG;
  if (every) return pieces.join(replacement);
  return pieces.slice(0, instance).join(old) + replacement + pieces.slice(instance).join(old);
}

function matchers(source: string): ((ignoreCase: boolean) => Matcher) | string {
  const compiled: Matcher[] = [];
  const sources = [source, `(?iu)${source}`];
  return (
    patternFault(source) ??
    patternFault(sources[1]) ??
    ((ignoreCase) => (compiled[Number(ignoreCase)] ??= compilePatterns([sources[Number(ignoreCase)]], true)))
  );
}

export const SEARCH_FUNCTIONS: readonly FormulaFunction[] = [
  eager('FIND', [prepared('sought', exactly), TEXT, START], position),
  eager('SEARCH', [prepared('sought', withWildcards), TEXT, START], position),
  eager(
    'SUBSTITUTE',
    [TEXT, text('old'), text('new'), optional(whole('instance', 1), Decimal.of(EVERY))],
    substitute,
  ),
  eager(
    'REGEXTEST',
    [TEXT, prepared('pattern', matchers), optional(logical('ignore case'), false)],
    (value, matcher, ignoreCase) => matcher(ignoreCase).test(value),
  ),
];
