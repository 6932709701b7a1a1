import { compilePatterns, patternFault } from '../patterns/pattern.js';
import { choiceWords, MOST_ENTRIES, type NamedCheck, type ValueCheckType } from './check-type.js';
import { sharedPattern } from './sql/pattern-sql.js';
import { sure, unsure, when } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    regex: {
      /** In Java's syntax. */
      patterns: readonly string[];
      /** Stands in for the patterns when the value is a real date or time. */
      ofRealDate?: string;
      anywhere: boolean;
      forbidden: boolean;
    };
  }
}

function regexCheck(name: string, forbidden: boolean): NamedCheck {
  return {
    name,
    options: [1, 2, 3],
    async read(options) {
      const entries = await options.entries();
      for (const { text, place } of entries) {
        const fault = patternFault(text);
        if (fault !== undefined) options.fault('bad-pattern', place, fault);
      }
      const patterns = entries.map(({ text }) => text);
      return { kind: 'regex', patterns, anywhere: options.settings.regexAnywhere, forbidden };
    },
  };
}

export const REGEX: ValueCheckType<'regex'> = {
  names: [regexCheck('Regex Check', false), regexCheck('Invalid Regex Check', true)],
  test({ patterns, ofRealDate, anywhere, forbidden }) {
    const matcher = compilePatterns(patterns, anywhere);
    const dateMatcher = ofRealDate === undefined ? matcher : compilePatterns(['', ofRealDate], anywhere);
    return (value, kind) => (kind === 'date' ? dateMatcher : matcher).test(value) !== forbidden;
  },
  describe: ({ patterns, anywhere, forbidden }, { check }) => ({
    verb: anywhere ? 'contain' : 'match',
    rest: (patterns.length > MOST_ENTRIES ? '' : 'the pattern ') + choiceWords(patterns, check.name),
    denied: forbidden,
  }),
  sql(logic, { value, hasKinds, dialect }) {
    const pattern = sharedPattern(logic.patterns, logic.anywhere, dialect);
    if (pattern === undefined || (logic.ofRealDate !== undefined && hasKinds)) return unsure();
    const found = dialect.finds(value, pattern.source);
    // Few values match a forbidden pattern, and looking for plain text rules the others out far sooner.
    const mayMatch = pattern.required
      ?.map((text) => `contains(${value}, ${dialect.text(text)})`)
      .join(' OR ');
    const holds = logic.forbidden ? `NOT (${mayMatch ? `(${mayMatch}) AND ` : ''}${found})` : found;
    return pattern.doubts.length === 0
      ? sure(holds)
      : unsure(when(`NOT ${dialect.finds(value, pattern.doubts.join('|'))}`, holds));
  },
  automaton({ patterns, anywhere, forbidden }) {
    const { automaton } = compilePatterns(patterns, anywhere);
    if (automaton === null || !forbidden) return automaton;
    return {
      start: automaton.start,
      step: (state, codePoint) => automaton.step(state, codePoint),
      accepts: (state) => !automaton.accepts(state),
      classOf: (codePoint) => automaton.classOf(codePoint),
    };
  },
  listed: ({ patterns, ...rest }) => ({ noun: 'list of patterns', items: patterns, rest }),
};
