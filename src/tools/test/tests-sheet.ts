import { dirname } from 'node:path';
import type { Problems } from '../../formats/problems.js';
import { type Book, openCsvFolder, sheetName, sheetsCalled } from '../../formats/workbook/book.js';
import { findHeaderRow, isFilled } from '../../formats/workbook/columns.js';
import { cellFault, type Grid } from '../../formats/workbook/grid.js';
import { knownHeader, nearHeader } from '../../formats/workbook/spelling.js';
import { trimBlanks } from '../../model/blank.js';
import { EdqCheckError } from '../../model/error.js';
import { didYouMean, nameKey, offerChoices, quote } from '../../model/names.js';
import type { Rule, RuleSet } from '../../model/rule-set.js';
import { cellPlace, type SheetRow } from '../../sources/sheets/sheet.js';
import type { Verdict } from '../trace.js';

const TESTS = { sheet: 'Tests', headers: ['Rule ID', 'Expect'] } as const;

const VERDICTS: readonly Verdict[] = ['pass', 'fail', 'skip'];

export interface RuleTest {
  readonly place: string;
  readonly rule: Rule;
  readonly expected: Verdict;
  readonly row: SheetRow;
}

export interface TestsSheet {
  readonly name: string;
  readonly headerLine: number;
  /** By column. Those of Rule ID and Expect are empty. */
  readonly headers: readonly string[];
  readonly tests: readonly RuleTest[];
  /** How many rows test a disabled rule. */
  readonly disabled: number;
}

/** Rules that are not a workbook keep their tests in Tests.csv beside them. */
export async function findTests(ruleSet: RuleSet, workbook: Book | undefined): Promise<Grid> {
  const book = workbook ?? (await openCsvFolder(dirname(ruleSet.files[0])));
  const sheet = sheetsCalled(book, TESTS.sheet).at(0);
  if (sheet !== undefined) return sheet.read(TESTS.headers);
  const near = book.sheets.find(({ title }) => /^(rule |unit )?tests?( ?cases)?$/i.test(title));
  throw new EdqCheckError(
    'no-tests',
    `${workbook ? book.path : `The folder of ${ruleSet.name}`} has no ${book.noun} called ${sheetName(book, TESTS.sheet)}. ` +
      (near
        ? `If ${quote(near.name)} holds the tests, rename it.`
        : 'Add one with the headers Rule ID and Expect, then one for each attribute. Each row is a record, and what the rule should make of it: pass, fail or skip.'),
  );
}

export function readTests(grid: Grid, ruleSet: RuleSet, problems: Problems): TestsSheet {
  problems.add(grid);
  const header = findHeaderRow(grid, TESTS) ?? grid.rows.at(0) ?? { line: 1, cells: [] };
  const texts = Array.from(header.cells, (cell) => trimBlanks(cell?.text ?? ''));
  const [idColumn, expectColumn] = TESTS.headers.map((wanted) => {
    const column = texts.findIndex((text) => knownHeader(text, TESTS) === wanted);
    if (column >= 0) return column;
    const near = texts.findIndex((text) => nearHeader(text, TESTS, new Set()) === wanted);
    const advice = near < 0 ? 'Add it.' : `If ${quote(texts[near])} is that column, correct its header.`;
    const place = cellPlace(grid.name, near < 0 ? texts.length : near, header.line);
    problems.fault('missing-column', place, `There is no column ${quote(wanted)}. ${advice}`);
    return -1;
  });
  const headers = texts.map((text, column) => (column === idColumn || column === expectColumn ? '' : text));
  const sheet = { name: grid.name, headerLine: header.line, headers, tests: [] as RuleTest[], disabled: 0 };
  if (idColumn < 0 || expectColumn < 0) return sheet;

  const rules = new Map(ruleSet.rules.map((rule) => [nameKey(rule.id), rule]));
  const disabledIds = new Set(ruleSet.disabledIds.map(nameKey));
  for (const row of grid.rows) {
    const { line, cells } = row;
    if (line <= header.line || !(isFilled(cells[idColumn]) || isFilled(cells[expectColumn]))) continue;
    const placeOf = (column: number): string => cellPlace(grid.name, column, line);
    problems.add({ faults: cells.flatMap((cell, column) => cellFault(cell, placeOf(column)) ?? []) });
    const [id, typed] = [idColumn, expectColumn].map((column) => trimBlanks(cells[column]?.text ?? ''));
    const rule = rules.get(nameKey(id));
    const expected = VERDICTS.find((verdict) => verdict === nameKey(typed));
    if (expected === undefined) {
      const message = `Expect ${typed === '' ? 'is empty' : `cannot be ${quote(typed)}`}.${offerChoices(typed, VERDICTS)}`;
      problems.fault('bad-expect', placeOf(expectColumn), message);
    }
    if (rule !== undefined) {
      if (expected !== undefined) sheet.tests.push({ place: placeOf(idColumn), rule, expected, row });
    } else if (disabledIds.has(nameKey(id))) {
      sheet.disabled++;
    } else {
      const problem = id === '' ? 'Rule ID is empty.' : `There is no rule ${quote(id)}.`;
      const hint =
        didYouMean(
          id,
          ruleSet.rules.map((other) => other.id),
        ) || ' Type the id of the rule to test.';
      problems.fault('unknown-rule', placeOf(idColumn), problem + hint);
    }
  }
  if (sheet.tests.length === 0 && !problems.faulty) {
    const message = 'There is no test of an enabled rule. Add one below the header.';
    problems.fault('no-tests', cellPlace(grid.name, 0, header.line), message);
  }
  return sheet;
}
