import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BLOCKS } from '../../dist/language/patterns/blocks.js';
import { patternCase } from './generate.js';
import { compareWithJava, hasJava } from './java.js';
import { PROPERTY_NAMES } from './property-names.js';

describe.skipIf(!hasJava)("agrees with Java's Pattern", { timeout: 60_000 }, () => {
  test('on generated patterns and values', () => {
    const { differences, compared } = compareWithJava(fc.sample(patternCase, { seed: 1, numRuns: 3000 }));
    expect(differences).toEqual([]);
    expect(compared).toBeGreaterThan(15_000);
  });

  test('on named properties and the edges of blocks', () => {
    const values = [...'aZ5_$+(-« \t\n\0\x1c\x85\xa0\xadéÉǅªⅣ٣\u0301\u200d\u2028Ωж中ｆ€😀𐐀\uffff'];
    const named = ['', '(?i)', '(?U)'].flatMap((flags) =>
      PROPERTY_NAMES.map((name) => ({ source: `${flags}\\p{${name}}`, values })),
    );
    const blocks = Object.entries(BLOCKS).map(([name, [from, to]]) => ({
      source: `\\p{In${name}}`,
      values: [Math.max(from - 1, 0), from, to, to + 1].map((edge) => String.fromCodePoint(edge)),
    }));
    const { differences, compared } = compareWithJava([...named, ...blocks]);
    expect(differences).toEqual([]);
    expect(compared).toBe(named.length * values.length + blocks.length * 4);
  });
});
