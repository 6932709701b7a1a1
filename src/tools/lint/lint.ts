import { type Connection, SqlError } from '../../backends/connection.js';
import { duckdbBackend } from '../../backends/duckdb/duckdb-backend.js';
import { plainReason } from '../../backends/plain-reason.js';
import type { RulesOptions } from '../../formats/format.js';
import { Problems } from '../../formats/problems.js';
import { readRules } from '../../formats/read-rules.js';
import { inCellOrder } from '../../formats/workbook/places.js';
import type { WorkbookReading } from '../../formats/workbook/reading.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { checkUses, type Rule } from '../../model/rule-set.js';
import type { UserSql } from '../../model/user-sql.js';
import { type ListAsRead, listsAsRead } from '../lists-as-read.js';
import { pointlessRule } from './pointless-rules.js';
import { riskyPattern } from './risky-patterns.js';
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
  problems.add({ warnings: reading ? await workbookWarnings(reading) : patternWarnings(rules) });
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

/** Only DuckDB knows its whole grammar, and starting it is a cost that loading the rules should not bear. */
async function sqlSyntaxFaults(rules: readonly Rule[]): Promise<Diagnostic[]> {
  const conditions = new Set(
    checkUses(rules).flatMap(({ check: { logic } }) => (logic.kind === 'sql' ? logic.sql : [])),
  );
  if (conditions.size === 0) return [];
  const connection = await duckdbBackend().connect();
  try {
    const faults: Diagnostic[] = [];
    for (const sql of conditions) {
      const reason = await syntaxError(sql, connection);
      if (reason === undefined) continue;
      const message = `The SQL cannot be read: ${reason} Write one condition, such as: length($column) > 3`;
      faults.push({ code: 'bad-sql', place: sql.place, message });
    }
    return faults;
  } finally {
    await connection.close();
  }
}

async function syntaxError(sql: UserSql, connection: Connection): Promise<string | undefined> {
  const { translateSql } = await import('../../backends/translate/user-sql.js');
  const scope = { now: new Date(), variables: { column: '"$column"' }, table: () => 'data' };
  try {
    await connection.columnsOf(`SELECT (${await translateSql(sql, connection.dialect, scope)}) FROM data`);
    return undefined;
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    // Parsing comes first. What fails after it does so for want of the data.
    if (!error.message.startsWith('Parser Error')) return undefined;
    // The bracket may be the one that was put round the condition here.
    return error.message.endsWith('near ")"')
      ? 'something is missing at its end, or before a closing bracket.'
      : plainReason(error.message);
  }
}
