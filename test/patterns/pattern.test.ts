import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TOO_LARGE } from '../../dist/language/patterns/automaton.js';
import { compilePatterns, patternFault, SlowPatternError } from '../../dist/language/patterns/pattern.js';
import { patternCase } from './generate.js';

const r = String.raw;
const whole = (...sources) => compilePatterns(sources, false);
const anywhere = (...sources) => compilePatterns(sources, true);
const walk = (automaton, value) =>
  [...value].reduce((state, character) => automaton.step(state, character.codePointAt(0)), automaton.start);

describe('meaning', { timeout: 60_000 }, () => {
  test.each([
    [r`\d{5}(-\d{4})?`, ['12345', '12345-6789'], ['1234', '12345-', '12345\n', '١٢٣٤٥']],
    ['a|ab', ['a', 'ab'], ['abc', '']],
    [r`\A\Q1.5*\E\z`, ['1.5*'], ['1x5']],
    [r`\p{Alpha}+`, ['Zoe'], ['Zoë']],
    [r`\p{L}+`, ['Zoë', '中𐐀'], ['a1']],
    [r`(?U)\w+`, ['Zoë_٣'], ['a-b']],
    ['[a-z&&[^aeiou]]', ['b'], ['a', '&']],
    ['[^a[b]]', ['c'], ['a', 'b']],
    [r`[]\w-.]`, [']', '-', '.'], [',']],
    ['(?i)aé', ['Aé'], ['AÉ']],
    ['(?iu)aék', ['AÉ\u212a'], ['aek']],
    ['a(?i:b)c', ['aBc'], ['aBC']],
    ['(?x) a \\  b # note', ['a b'], ['ab']],
    ['.', ['😀'], ['\n', '\r', '\x85', '\u2028']],
    [r`\0101\x42\x{43}\u0044\cI\uD83D\uDE00`, ['ABCD\t😀'], ['ABCD']],
    [r`\R{2}`, ['\n\r\n'], ['\r\n']],
    ['.{1,4000}', ['x'.repeat(4000)], ['', 'x'.repeat(4001)]],
    ['(ab){2,1000000}', ['abab'], ['ab']],
    [r`(?=.*\d)(?!.*(.)\1).{3,}`, ['ab1'], ['abc', 'aa1']],
    [r`(?<quote>['"]).*\k<quote>`, ['"a"'], ['"a\'']],
    [r`.*(?<!\s)`, ['a b'], ['a ']],
    [r`.*(?<=\b.)`, ['é a'], ['é𐐀']],
    ['a*+a|(?>b|bc)d', ['bd'], ['aa', 'bcd']],
  ])('%s', (source, passing, failing) => {
    const matcher = whole(source);
    expect([...passing, ...failing].filter((value) => matcher.test(value))).toEqual(passing);
  });

  test.each([
    ['a$', ['ba', 'a\n', 'a\r\n', 'a\u2028'], ['ab', 'a\n\n', 'a\rb']],
    ['(?m)^b$', ['a\nb\nc', 'a\r\nb'], ['ab', 'bc']],
    [r`\bcat\b`, ['a cat.'], ['cats', 'écat', 'cat\u0301']],
  ])('%s anywhere', (source, passing, failing) => {
    const matcher = anywhere(source);
    expect([...passing, ...failing].filter((value) => matcher.test(value))).toEqual(passing);
    expect(matcher.automaton).not.toBeNull();
  });

  test('a list matches when any one pattern does, each with its own flags and groups', () => {
    const codes = Array.from({ length: 3000 }, (_, index) => `K${index}-\\d+`);
    const matcher = whole('(?i)x', 'y', r`(a)\1`, r`(b)\1`, ...codes);
    const values = ['X', 'Y', 'bb', 'ab', 'K2999-1', 'K3000-1'];
    expect(values.filter((value) => matcher.test(value))).toEqual(['X', 'bb', 'K2999-1']);
    expect(anywhere().test('')).toBe(false);
  });
});

describe('faults', { timeout: 60_000 }, () => {
  test.each([
    ['ab(c', /never closed, at character 3 /],
    [r`\Q((\E)`, /closes nothing, at character 7 /],
    ['😀[a', /never closed, at character 2 /],
    ['*.csv', /nothing for \* to repeat/],
    ['a{2}{3}', /nothing for \{ to repeat/],
    ['a{,3}', /does not start a count/],
    ['a{3,2}', /runs backwards/],
    ['a{99999999999}', /too large/],
    ['[z-a]', /Swap its ends/],
    ['[a&&]', /& is out of place/],
    [r`C:\Users`, /\\U has no meaning/],
    ['a\\', /Nothing follows/],
    [r`\p{Letters}`, /"Letters" is unknown/],
    [r`\p{constructor}`, /is unknown/],
    [r`\X`, /not supported/],
    [r`(a)\2`, /no group 2/],
    [r`()*\1`, /not supported/],
    ['(?P<a>b)', /What follows \(\?/],
    ['(?<=a+)b', /no longest length/],
    ['(?<=(a|b){2})c', /no longest length/],
    ['('.repeat(5000), /nested more than 100 deep/],
    ['['.repeat(5000), /nested more than 100 deep/],
    ['a'.repeat(40_000), /longer than 32,767/],
  ])('case %#', (source, message) => {
    expect(patternFault(source)).toMatch(message);
  });

  test('any text gives a sentence or a matcher', () => {
    const unit = fc.oneof(
      fc.constantFrom(...r`\\()[]{}?*+|^$&-<>=!,19QEpxuck`),
      fc.string({ unit: 'binary', maxLength: 1 }),
    );
    const property = fc.property(fc.string({ unit }), fc.string({ unit: 'binary' }), (source, value) => {
      const fault = patternFault(source);
      if (fault) expect(fault).toMatch(/at character [1-9]\d* of the pattern\. .+\.$/);
      else expect(anywhere(source).test(value)).toBeTypeOf('boolean');
    });
    fc.assert(property, { seed: 1, numRuns: 4000 });
  });
});

describe('hard cases', { timeout: 60_000 }, () => {
  test.each(['(a+)+b', '(a|aa)+b', '(.*a){20}b', '(?=a)(a|aa)+b', '((a{1000}){1000}){1000}'])(
    '%s gives a verdict',
    (source) => {
      expect(whole(source).test('a'.repeat(2000))).toBe(false);
    },
  );

  test('thousands of patterns that start with .* share their work', () => {
    const matcher = whole(...Array.from({ length: 3000 }, (_, index) => `.*w${index}x.*`));
    const words = Array.from({ length: 20_000 }, (_, index) => `w${index}y`).join(' ');
    expect([words, `${words} w7x.`].map(matcher.test)).toEqual([false, true]);
  });

  test('a runaway pattern is stopped, and serves the next value', () => {
    const matcher = whole(r`(a+)+\1b`);
    expect(() => matcher.test('a'.repeat(60))).toThrow(SlowPatternError);
    expect(matcher.test('aab')).toBe(true);
  });

  test('long values do not overflow the stack', () => {
    expect(whole('(?=a)(a|b)*').test('ab'.repeat(500_000))).toBe(true);
  });
});

describe('automaton', { timeout: 60_000 }, () => {
  test('agrees with test, and with the backtracker', () => {
    const property = fc.property(patternCase, fc.boolean(), ({ source, values }, mode) => {
      fc.pre(!patternFault(source));
      const { automaton, test: matches } = compilePatterns([source], mode);
      fc.pre(automaton !== null);
      const backtracking = compilePatterns([`(?=)${source}`], mode);
      const verdicts = values.map((value) => automaton.accepts(walk(automaton, value)));
      expect(values.map(matches)).toEqual(verdicts);
      expect(values.map(backtracking.test)).toEqual(verdicts);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('has coarse classes, one dead state and one matched state', () => {
    const { automaton } = anywhere(r`^\d+x`);
    expect(automaton.classOf(0x31)).toBe(automaton.classOf(0x39));
    expect(automaton.classOf(0x61)).toBe(automaton.classOf(0x4e2d));
    expect(walk(automaton, 'a')).toBe(walk(automaton, '12y\n'));
    expect(walk(automaton, '1xa')).toBe(walk(automaton, '12x\n3'));
  });

  test('stops growing, while test stays right', () => {
    const { automaton, test: matches } = whole('[ab]*a[ab]{30}');
    const letters = fc.sample(fc.constantFrom('a', 'b'), { seed: 1, numRuns: 120_000 }).join('');
    expect(walk(automaton, letters)).toBe(TOO_LARGE);
    expect(matches(`${letters}a${'b'.repeat(30)}`)).toBe(true);
    expect(matches(`${letters}${'b'.repeat(31)}`)).toBe(false);
  });
});
