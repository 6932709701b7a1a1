import { type Connection, SqlError } from '../../backends/connection.js';
import { duckdbBackend } from '../../backends/duckdb/duckdb-backend.js';
import { plainReason } from '../../backends/plain-reason.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Rule } from '../../model/rule-set.js';
import { checkUses } from '../../model/rule-uses.js';
import type { UserSql } from '../../model/user-sql.js';

/** Only DuckDB knows its whole grammar, and starting it is a cost that loading the rules should not bear. */
export async function sqlSyntaxFaults(rules: readonly Rule[]): Promise<Diagnostic[]> {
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
