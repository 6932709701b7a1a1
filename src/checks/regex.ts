import type { LogicOf } from '../model/check.js';
import type { Automaton } from '../patterns/automaton.js';
import { compilePatterns, patternFault } from '../patterns/pattern.js';
import type { CheckType, ValueTest } from './check-type.js';

function regexCheck(name: string, forbidden: boolean): CheckType {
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

export const REGEX_CHECKS = [regexCheck('Regex Check', false), regexCheck('Invalid Regex Check', true)];

export function regexTest({ patterns, ofRealDate, anywhere, forbidden }: LogicOf<'regex'>): ValueTest {
  const matcher = compilePatterns(patterns, anywhere);
  const dateMatcher = ofRealDate === undefined ? matcher : compilePatterns(['', ofRealDate], anywhere);
  return (value, kind) => (kind === 'date' ? dateMatcher : matcher).test(value) !== forbidden;
}

export function regexAutomaton({ patterns, anywhere, forbidden }: LogicOf<'regex'>): Automaton | null {
  const { automaton } = compilePatterns(patterns, anywhere);
  if (automaton === null || !forbidden) return automaton;
  return {
    start: automaton.start,
    step: (state, codePoint) => automaton.step(state, codePoint),
    accepts: (state) => !automaton.accepts(state),
    classOf: (codePoint) => automaton.classOf(codePoint),
  };
}
