import { cli, folder } from '../support/cli.js';
import { workbook } from '../support/rules.js';
import { checks, conditions, rules } from '../workbook/support.js';

/** How many rows of each shared sheet belong to one case. */
const BLOCK = 4;

/** The header of each shared sheet, and its columns that hold a name. */
const SHARED = {
  Rules: [rules(), [0, 2, 3, 4]],
  Checks: [checks(), [0, 3]],
  Conditions: [conditions(), [0, 4, 5]],
};

export async function lint(path: string, cwd = folder()) {
  return JSON.parse((await cli(['lint', '--rules', path, '--json'], cwd)).stdout);
}

export const lintBytes = (bytes: Buffer) => lint('rules', folder({ rules: bytes }));

/** One workbook, in which the names of each case end in its number. */
function merged(cases) {
  const book = Object.fromEntries(Object.entries(SHARED).map(([name, [header]]) => [name, [...header]]));
  for (const [at, { Settings, L, ...sheets }] of cases.entries()) {
    const own = new Set(['L', ...Object.values(sheets).flatMap((rows) => rows.map(([name]) => name))]);
    for (const [name, [, named]] of Object.entries(SHARED)) {
      const renamed = (cell, column) => (named.includes(column) && own.has(cell) ? `${cell}_${at}` : cell);
      for (let row = 1; row <= BLOCK; row++) book[name].push(sheets[name]?.[row]?.map(renamed) ?? []);
    }
    Object.assign(book, L && { [`L_${at}`]: L }, Settings && { Settings });
  }
  return workbook(book);
}

/** The case that a place in the merged workbook belongs to, and the place within that case. */
function traced(place: string) {
  const [, sheet, list, column, row] = /^(\w+?)(?:_(\d+))?!([A-Z]+)(\d+)$/.exec(place);
  if (list !== undefined) return [Number(list), `${sheet}!${column}${row}`];
  return [Math.floor((row - 2) / BLOCK), `${sheet}!${column}${((row - 2) % BLOCK) + 2}`];
}

/**
 * What lint says of each of these small workbooks, which may have a list sheet L.
 * Starting the command is slow, so those with the same settings share a run.
 */
export async function lintEach(cases) {
  const results = cases.map(() => ({ faults: [], warnings: [] }));
  const settings = cases.map(({ Settings }) => String(Settings));
  for (const shared of new Set(settings)) {
    const members = [...cases.keys()].filter((at) => settings[at] === shared);
    const result = await lintBytes(merged(members.map((at) => cases[at])));
    for (const kind of ['faults', 'warnings']) {
      for (const diagnostic of result[kind]) {
        const [at, place] = traced(diagnostic.place);
        results[members[at]][kind].push({ ...diagnostic, place });
      }
    }
  }
  return results;
}

/** Each call adds a case, and gives a way to its result. All are linted when the first result is wanted. */
export function lintQueue() {
  const cases = [];
  let results;
  return (sheets) => {
    const at = cases.push(sheets) - 1;
    return async () => (await (results ??= lintEach(cases)))[at];
  };
}
