import { raw } from '../../backends/backend.js';
import { type Connection, SqlError, type SqlRow } from '../../backends/connection.js';
import { plainReason } from '../../backends/plain-reason.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';
import type { BoundRules } from '../bound-rules.js';
import { has } from '../record-set.js';
import { ruleScopes } from '../rule-scopes.js';
import { INPUT } from './names.js';
import { composeLongRuns, composeValues } from './nfc-sql.js';
import { recordsView, SCOPES } from './records-sql.js';
import { uploadReference } from './references.js';
import type { PlannedTableCheck, SqlPlan } from './sql-plan.js';

/** Runs a plan on an input that has been loaded, and returns the warnings of its reference data. */
export async function prepareInput(connection: Connection, plan: SqlPlan): Promise<Diagnostic[]> {
  const { bound, references, composed, records, tableChecks } = plan;
  const warnings: Diagnostic[] = [];
  for (const reference of references) warnings.push(...(await uploadReference(connection, reference)));
  if (bound.ruleIds !== null) await uploadScopes(connection, bound, bound.ruleIds.column);
  if (composed.length > 0) await composeValues(connection, plan);
  const { dialect } = connection;
  const slow = dialect.composed ? await composeLongRuns(connection, plan) : [];
  await connection.execute(slow.length === 0 ? records : recordsView(bound, plan.shape, slow, dialect));
  for (const tableCheck of tableChecks) await judgeTableCheck(connection, tableCheck);
  return warnings;
}

async function uploadScopes(connection: Connection, bound: BoundRules, column: number): Promise<void> {
  const scopes: SqlRow[][] = [];
  for await (const rows of connection.query(`SELECT DISTINCT ${raw(column)} FROM ${INPUT}`)) {
    const batch = {
      count: rows.length,
      faults: new Map(),
      line: () => null,
      value: (record: number) => String(rows[record][0]),
    };
    const { faults, scopeOf } = ruleScopes(bound, batch);
    const sets = bound.rules.map(scopeOf);
    scopes.push(
      rows.map(([ids], record) => [
        ids,
        faults.get(record) ?? null,
        sets.map((set) => Number(has(set, record))).join(''),
      ]),
    );
  }
  await connection.upload(
    SCOPES,
    ['__ids', '__fault', '__scope'].map((name) => ({ name, type: 'text' })),
    scopes,
  );
}

async function judgeTableCheck(
  connection: Connection,
  { check, logic, query, statements }: PlannedTableCheck,
): Promise<void> {
  if (logic.kind !== 'sql') return connection.execute(statements);
  const fault = (problem: string): EdqCheckError =>
    new EdqCheckError(
      'faulty-sql',
      `The SQL of the check ${quote(check.name)} (${logic.sql.place}) ${problem}`,
    );
  try {
    const [, { type }] = await connection.columnsOf(query);
    if (!/^boolean$/i.test(type))
      throw fault(`gives ${type}, not TRUE or FALSE. Make it a condition, such as a comparison.`);
    await connection.execute(statements);
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    const hint = /VARCHAR|STRING/i.test(error.message)
      ? ' Values are text, so compare numbers through try_cast(x AS double).'
      : '';
    throw fault(`cannot run. ${plainReason(error.message)}${hint}`);
  }
}
