import { raw } from '../../backends/backend.js';
import type { Dialect } from '../../model/dialect.js';
import { quote } from '../../model/names.js';
import type { PassCriteria } from '../../model/tolerance.js';
import type { Source } from '../../sources/source.js';
import { Binder } from '../binder.js';
import type { RunContext, SqlSection } from '../program.js';
import { columnsOfRules, columnsShown } from './columns-read.js';
import { judgeStatements } from './judged-sql.js';
import { COMPOSED, INPUT, JUDGED, VERDICTS } from './names.js';
import { SCOPES } from './records-sql.js';
import { planSql, type SqlPlan } from './sql-plan.js';
import { tallyQuery } from './verdict-events.js';
import { failingQuery, failsAny } from './verdict-queries.js';

/** The SQL that a run would execute, with notes on what happens between the statements. */
export async function listStatements(
  sources: readonly Source[],
  { ruleSet, options, criteria, backend }: RunContext,
): Promise<SqlSection[]> {
  const binder = new Binder(ruleSet, options);
  const sections: SqlSection[] = [];
  for (const source of sources) {
    const table = await backend.stage(source, binder.request);
    table.close();
    const bound = binder.bind(source.name, table);
    const plan = await planSql(bound, columnsOfRules(bound), table.isTyped, backend.dialect);
    sections.push(...sectionsOf(plan, criteria, backend.dialect));
  }
  return sections;
}

function sectionsOf(plan: SqlPlan, criteria: PassCriteria, dialect: Dialect): SqlSection[] {
  const { bound } = plan;
  const { rules, columns } = bound;
  const loaded = [
    `${INPUT} holds the records of ${bound.input} as text, with __record, __line and __fault:`,
    ...plan.shape.columns.map((column) => `  ${raw(column)} is the column ${quote(columns[column])}`),
    ...plan.references.map(({ table: name, data }) => `${name} holds the reference data ${data.path}`),
    ...(plan.composed.length === 0
      ? []
      : [`${COMPOSED} holds the values that change in Unicode form NFC, as __written and __composed`]),
    ...(bound.ruleIds === null
      ? []
      : [`${SCOPES} holds the rules that each text in the rule-ids column lists`]),
  ];
  const verdicts = [
    'A verdict is 0 for skipped, 1 for passed, 2 for failed, and 3 where the interpreter must be asked:',
    ...rules.map(({ id }, rule) => `  __verdict${rule} is that of the rule ${quote(id)}`),
  ];
  const failing = failingQuery(rules.length, [], columnsShown(bound), failsAny([...rules.keys()]), dialect);
  return [
    { notes: loaded, statements: plan.records },
    ...plan.tableChecks.map(({ check, statements }) => ({
      notes: [`The records that fail the check ${quote(check.name)}`],
      statements,
    })),
    { notes: verdicts, statements: judgeStatements(plan, dialect) },
    {
      notes: [
        'Where a verdict is 3, a run asks the interpreter about the distinct values and joins its answers in here.',
      ],
      statements: dialect.defineView(VERDICTS, `SELECT * FROM ${JUDGED}`),
    },
    {
      notes: ['The counts'],
      statements: [tallyQuery(criteria)],
    },
    { notes: ['The records with findings'], statements: [failing] },
  ];
}
