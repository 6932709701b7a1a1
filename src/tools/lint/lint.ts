import { Problems } from '../../formats/problems.js';
import { readRules } from '../../formats/read-rules.js';
import type { RulesOptions } from '../../formats/rules-options.js';
import { inCellOrder } from '../../formats/workbook/places.js';
import type { WorkbookReading } from '../../formats/workbook/reading.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { EdqCheckError } from '../../model/error.js';
import type { Rule } from '../../model/rule-set.js';
import { checkUses } from '../../model/rule-uses.js';
import { type ListAsRead, listsAsRead } from '../lists-as-read.js';
import { pointlessRule } from './pointless-rules.js';
import { riskyPattern } from './risky-patterns.js';
import { sqlSyntaxFaults } from './sql-syntax.js';
import { workbookWarnings } from './workbook-warnings.js';

export interface LintResult {
  readonly name: string;
  readonly faults: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly lists: readonly ListAsRead[];
  /** How many enabled rules have no fault. */
  readonly rules: number;
}

/** Throws only when the rules cannot be opened at all. */
export async function lint(name: string, options: RulesOptions): Promise<LintResult> {
  let reading = undefined as WorkbookReading | undefined;
  let faults: readonly Diagnostic[] = [];
  let rules: readonly Rule[];
  const problems = new Problems();
  try {
    const ruleSet = await readRules(name, { ...options, onWorkbook: (read) => (reading = read) });
    ({ rules } = ruleSet);
    problems.add(ruleSet);
  } catch (error) {
    if (!(error instanceof EdqCheckError) || error.code !== 'faulty-rules') throw error;
    faults = error.diagnostics;
    // A rule with a fault lacks some of its parts, so nothing can be concluded about it.
    const sound = reading?.enabled.filter((one) => one.problems.settle().faults.length === 0);
    rules = sound?.map(({ rule }) => rule) ?? [];
    problems.add({ warnings: reading?.warnings });
  }
  problems.add({ warnings: reading ? await workbookWarnings(reading, faults) : patternWarnings(rules) });
  problems.add({ warnings: rules.flatMap(pointlessRule) });
  const order = reading?.book.sheets.map((sheet) => sheet.name) ?? [];
  const sqlFaults = await sqlSyntaxFaults(rules);
  return {
    name,
    faults: sqlFaults.length === 0 ? faults : inCellOrder([...faults, ...sqlFaults], order),
    warnings: inCellOrder(problems.settle().warnings, order),
    lists: listsAsRead(reading),
    rules: rules.length,
  };
}

function patternWarnings(rules: readonly Rule[]): Diagnostic[] {
  return checkUses(rules).flatMap(({ check: { logic, place } }) =>
    logic.kind === 'regex' && place !== null
      ? logic.patterns.flatMap((text) => riskyPattern({ text, place }))
      : [],
  );
}
