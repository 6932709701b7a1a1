import { expect, test } from 'vitest';
import { toNfc } from '../../src/model/nfc.js';
import { checkRow, load, ruleRow, run, stream } from '../support/rules.js';

const ALL = Array.from({ length: 0x20000 }, (_, codePoint) => String.fromCodePoint(codePoint));
const MARKS = ALL.filter((character) => /\p{M}/u.test(character));
const BASES = [...'aeoAǖệᾷ각\u1100\u1161\u11A8か\u212B\u0958\u{1D160}\0 ', '\uD800'];

test('toNfc gives what String.prototype.normalize gives', () => {
  let seed = 14;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  const pick = (items: string[]) => items[below(items.length)];
  const common = [...'\u0301\u0308\u0323\u0327\u0334\u0344\u0345\u0F73\u034F\u09C7\u09BE\u3099'];
  for (let round = 0; round < 1000; round++) {
    const marks = round % 2 === 0 ? MARKS : common;
    const cluster = () => pick(BASES) + Array.from({ length: below(150) }, () => pick(marks)).join('');
    const text = Array.from({ length: 1 + below(4) }, cluster)
      .join('')
      .slice(below(2));
    expect(toNfc(text)).toBe(text.normalize('NFC'));
  }
});

test.each(['interpreter', 'scanner', 'duckdb'])(
  'two spellings with a long run of marks are equal on %s',
  async (engine) => {
    const rules = await load({
      Rules: [ruleRow(1, 'a', ['unique']), ruleRow(2, 'a', ['short'])],
      Checks: [checkRow('unique', 'Unique Check'), checkRow('short', 'Regex Check', '[éx]')],
    });
    const values = [
      `a${'\u0301\u0323'.repeat(50_000)}`,
      `\u1EA1${'\u0323'.repeat(49_999)}${'\u0301'.repeat(50_000)}`,
      'e\u0301',
      'é',
      'x',
    ];
    const { brief } = await run(rules, stream(`a\n${values.join('\n')}\n`), { engine });
    expect(brief).toEqual(['1:1', '1:2', '2:1', '2:2', '3:1', '4:1']);
  },
);
