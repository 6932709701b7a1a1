import { Problems } from '../../formats/problems.js';
import type { Book } from '../../formats/workbook/book.js';
import { inCellOrder } from '../../formats/workbook/places.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { EdqCheckError } from '../../model/error.js';
import { counted } from '../../model/names.js';
import type { Rule, RuleSet } from '../../model/rule-set.js';
import { Sandbox } from '../../sandbox/sandbox.js';
import type { SheetRow } from '../../tables/sheets/sheet.js';
import type { Records } from '../../tables/table.js';
import { type Trace, traceRule } from '../trace.js';
import { bindTests } from './test-columns.js';
import { findTests, readTests, type RuleTest } from './tests-sheet.js';

export interface TestResults {
  readonly run: number;
  readonly disabled: number;
  readonly mismatches: readonly { readonly test: RuleTest; readonly trace: Trace }[];
  readonly untested: readonly Rule[];
  readonly warnings: readonly Diagnostic[];
}

export async function runTests(
  ruleSet: RuleSet,
  book: Book | undefined,
  now: Date | undefined,
): Promise<TestResults> {
  const problems = new Problems();
  const sheet = readTests(await findTests(ruleSet, book), ruleSet, problems);
  const bound = bindTests(ruleSet, sheet, now, problems);
  const { faults, warnings } = problems.settle();
  if (faults.length > 0) {
    const message = `The tests of ${ruleSet.name} have ${counted(faults.length, 'fault')}, so none was run:`;
    throw new EdqCheckError('faulty-tests', message, inCellOrder(faults, [sheet.name]));
  }
  const sandbox = new Sandbox(now ?? null);
  const mismatches: TestResults['mismatches'][number][] = [];
  try {
    for (const test of sheet.tests) {
      const trace = await traceRule(
        { bound, batch: recordOf(test.row, sheet.headers.length), sandbox },
        test.rule,
      );
      if (trace.verdict !== test.expected) mismatches.push({ test, trace });
    }
  } finally {
    await sandbox.close();
  }
  const tested = new Set(sheet.tests.map(({ rule }) => rule));
  return {
    run: sheet.tests.length,
    disabled: sheet.disabled,
    mismatches,
    untested: ruleSet.rules.filter((rule) => !tested.has(rule)),
    warnings: [...ruleSet.warnings, ...warnings],
  };
}

/** Columns past the last header stand for attributes that the sheet lacks. */
function recordOf({ line, cells }: SheetRow, width: number): Records {
  return {
    count: 1,
    faults: new Map(),
    line: () => line,
    value: (_, column) => (column < width ? (cells[column]?.text ?? '') : ''),
    kind: (_, column) => {
      const kind = cells[column]?.kind;
      return kind === 'number' || kind === 'date' ? kind : 'text';
    },
  };
}
