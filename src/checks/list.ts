import type { LogicOf } from '../model/check.js';
import type { CheckType, ValueTest } from './check-type.js';

function listCheck(name: string, forbidden: boolean): CheckType {
  return {
    name,
    options: [1, 2, 3],
    async read(options) {
      const entries = (await options.entries()).map(({ text }) => text);
      return { kind: 'list', entries, ignoreCase: options.settings.ignoreListCase, forbidden };
    },
  };
}

export const LIST_CHECKS = [listCheck('List Check', false), listCheck('Invalid List Check', true)];

/** Going through upper case makes `ß` equal `SS`. A sigma is the same wherever in a word it stands. */
function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

export function listTest({ entries, ignoreCase, forbidden }: LogicOf<'list'>): ValueTest {
  const listed = new Set(ignoreCase ? entries.map(foldCase) : entries);
  return (value) => listed.has(ignoreCase ? foldCase(value) : value) !== forbidden;
}
