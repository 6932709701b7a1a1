import { inspectSql } from '../../../backends/translate/user-sql.js';
import type { SqlInspection, UserSql } from '../../../model/user-sql.js';
import { isAlias } from './scope.js';
import type { Step, TablePath, ViewStep } from './steps.js';

/** One use of a table by a step. */
export interface TableNeed {
  readonly path: TablePath;
  readonly place: string;
  /** Whether its records are judged, and not only looked up. */
  readonly judged: boolean;
  /** Those that it must have. */
  readonly columns: readonly string[];
  /** The names in the SQL that reads it, some of which may be its columns. */
  readonly words: readonly string[];
  /** Those that it must have or that the SQL may read. */
  readonly reads: SqlInspection['columns'];
}

/** The steps that these rules need. */
export function selectSteps(steps: readonly Step[], ruleIds: ReadonlySet<string>): Step[] {
  const kept = steps.flatMap((step): Step[] => {
    if (step.kind !== 'rows') return step.kind === 'view' || ruleIds.has(step.ruleId) ? [step] : [];
    const rules = step.rules.filter(({ ruleId }) => ruleIds.has(ruleId));
    return rules.length === 0 ? [] : [{ ...step, rules }];
  });
  const used = new Set(kept.map((step) => (step.kind === 'view' ? undefined : step.view)));
  return kept.filter((step) => step.kind !== 'view' || used.has(step.name));
}

export async function tableNeeds(steps: readonly Step[]): Promise<TableNeed[]> {
  const views = new Map<string, ViewStep>();
  const needs: TableNeed[] = [];
  for (const step of steps) {
    if (step.kind === 'view') views.set(step.name, step);
    const view = views.get(step.kind === 'view' ? step.name : step.view);
    if (view === undefined) continue;
    const { columns, sql } = partsOf(step);
    const inspections = await Promise.all(sql.map(inspectSql));
    const words = inspections.flatMap(({ names }) => names);
    const lists = inspections.map((inspection) => inspection.columns);
    const readsAll = lists.includes('all') || (step.kind === 'rows' && step.keys === 'all');
    const reads = readsAll ? 'all' : [...columns, ...lists.flat()];
    needs.push({ path: view.table, place: view.place, judged: true, columns, words, reads });
    inspections.forEach(({ tables }, index) => {
      for (const path of tables.filter((other) => !isAlias(other, view.alias)))
        needs.push({ path, place: sql[index].place, judged: false, columns: [], words, reads: lists[index] });
    });
  }
  return needs;
}

function partsOf(step: Step): { columns: string[]; sql: UserSql[] } {
  switch (step.kind) {
    case 'view':
      return { columns: step.timeColumn === null ? [] : [step.timeColumn], sql: [step.filter] };
    case 'rows':
      return {
        columns: [...step.rules.map(({ column }) => column), ...(step.keys === 'all' ? [] : step.keys)],
        sql: step.rules.flatMap(({ test }) => (test.kind === 'expression' ? test.sql : [])),
      };
    case 'statement':
      return { columns: [], sql: [step.query] };
  }
}
