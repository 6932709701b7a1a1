import { type LoadedRules, requireRecordRules } from '../../engines/program.js';
import { Problems } from '../../formats/problems.js';
import type { Book } from '../../formats/workbook/book.js';
import { inCellOrder } from '../../formats/workbook/places.js';
import { Sandbox } from '../../language/sandbox/sandbox.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import type { RecordBatch } from '../../sources/records.js';
import type { Cell } from '../../sources/sheets/sheet.js';
import type { Source } from '../../sources/source.js';
import { ScratchFolder } from '../../system/scratch-folder.js';
import { judgeWholeTable, type Trace, traceRule } from '../trace.js';
import { bindTests } from './test-columns.js';
import { findTests, readTests, type RuleTest } from './tests-sheet.js';

/** Tests are never written to a file. */
const NO_BYTES = new Uint8Array();

export interface TestResults {
  readonly run: number;
  readonly disabled: number;
  readonly mismatches: readonly { readonly test: RuleTest; readonly trace: Trace }[];
  readonly untested: readonly Rule[];
  readonly warnings: readonly Diagnostic[];
}

export async function runTests(
  ruleSet: LoadedRules,
  book: Book | undefined,
  now: Date | undefined,
): Promise<TestResults> {
  requireRecordRules(ruleSet, 'test');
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
  const byRule = new Map<Rule, RuleTest[]>(sheet.tests.map(({ rule }) => [rule, []]));
  for (const test of sheet.tests) byRule.get(test.rule)?.push(test);
  const width = sheet.headers.length;
  try {
    for (const [rule, tests] of byRule) {
      // For a check such as Unique, the tests of its rule are the whole table.
      const alone = { ...bound, rules: [rule] };
      const binder = { rules: [rule], request: { wanted: [] }, bind: () => alone };
      const { first } = await judgeWholeTable(
        sourceOf(batchOf(tests, width), bound.columns),
        binder,
        new ScratchFolder(),
      );
      const own = { ...alone, tableFailures: first?.failures };
      for (const [recordsBefore, test] of tests.entries()) {
        const trace = await traceRule(
          { bound: own, batch: batchOf([test], width), recordsBefore, sandbox },
          rule,
        );
        if (trace.verdict !== test.expected) mismatches.push({ test, trace });
      }
    }
  } finally {
    await sandbox.close();
  }
  return {
    run: sheet.tests.length,
    disabled: sheet.disabled,
    mismatches,
    untested: ruleSet.rules.filter((rule) => !byRule.has(rule)),
    warnings: [...ruleSet.warnings, ...warnings],
  };
}

/** Columns past the last header stand for attributes that the sheet lacks. */
function batchOf(tests: readonly RuleTest[], width: number): RecordBatch {
  const cellAt = (record: number, column: number): Cell | undefined =>
    column < width ? tests[record].row.cells[column] : undefined;
  return {
    count: tests.length,
    faults: new Map(),
    line: (record) => tests[record].row.line,
    value: (record, column) => cellAt(record, column)?.text ?? '',
    kind: (record, column) => {
      const kind = cellAt(record, column)?.kind;
      return kind === 'number' || kind === 'date' ? kind : 'text';
    },
    copy: () => NO_BYTES,
  };
}

function sourceOf(batch: RecordBatch, columns: readonly string[]): Source {
  const table = {
    columns,
    headerLine: null,
    batches: [batch],
    head: NO_BYTES,
    describe: () => 'tests',
    warnings: () => [],
    close: () => undefined,
  };
  const source: Source = {
    name: 'tests',
    progress: { bytesRead: 0 },
    open: () => Promise.resolve(table),
    repeatable: () => Promise.resolve(source),
  };
  return source;
}
