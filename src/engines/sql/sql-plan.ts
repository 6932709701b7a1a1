import type { InputShape } from '../../backends/backend.js';
import { isTableLogic } from '../../language/checks/whole-table.js';
import type { ReferenceData } from '../../model/check.js';
import type { Dialect } from '../../model/dialect.js';
import { checkUses } from '../../model/rule-set.js';
import type { BoundRules } from '../bound-rules.js';
import { type TableCheck, tableChecks } from '../table-checks.js';
import { columnsJudged } from './columns-read.js';
import { failing } from './names.js';
import { recordsView } from './records-sql.js';
import { planReferences, type ReferenceTable } from './references.js';
import { tableCheckQuery } from './table-checks-sql.js';

export interface PlannedTableCheck extends TableCheck {
  readonly query: string;
  readonly statements: readonly string[];
}

/** The SQL that prepares one input and judges its whole-table checks, made without a database. */
export interface SqlPlan {
  readonly bound: BoundRules;
  readonly shape: InputShape;
  readonly references: readonly ReferenceTable[];
  /** The columns whose values must be put in `COMPOSED`. */
  readonly composed: readonly number[];
  readonly records: readonly string[];
  readonly tableChecks: readonly PlannedTableCheck[];
}

export async function planSql(
  bound: BoundRules,
  columns: readonly number[],
  hasKinds: boolean,
  dialect: Dialect,
): Promise<SqlPlan> {
  const shape = {
    columns: [...new Set([...columns, ...(bound.ruleIds ? [bound.ruleIds.column] : [])])],
    hasKinds,
  };
  const bare = tableChecks(bound);
  const references = await planReferences(bare);

  const planned: PlannedTableCheck[] = [];
  for (const [index, tableCheck] of bare.entries()) {
    const reference = ({ path }: ReferenceData): ReferenceTable =>
      references.filter(({ data, users }) => data.path === path && users.includes(tableCheck.logic))[0];
    const query = await tableCheckQuery(tableCheck, { bound, dialect, reference, hasKinds });
    const statements = dialect.defineTable(
      failing(index),
      `SELECT __record FROM (${query}) checked\nWHERE NOT coalesce(__holds, FALSE)`,
    );
    planned.push({ ...tableCheck, query, statements });
  }
  const tableUses = checkUses(bound.rules).filter(({ check }) => isTableLogic(check.logic));
  const composed = dialect.composed ? [] : columnsJudged(bound, tableUses);
  return {
    bound,
    shape,
    references,
    composed,
    records: recordsView(bound, shape, composed, dialect),
    tableChecks: planned,
  };
}
