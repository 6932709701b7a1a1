import { columnsOfRules, columnsShown } from './columns-read.js';
import { judgeStatements } from './judged-sql.js';
import { COMPOSED, INPUT, JUDGED, raw, VERDICTS } from './names.js';
import { SCOPES } from './records-sql.js';
import { planSql } from './sql-plan.js';
import { failingQuery, failsAny } from './verdict-queries.js';
import { EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';
import type { RuleSet } from '../../model/rule-set.js';
import type { Dialect } from '../../model/dialect.js';
import { DIALECTS } from '../../backends/backends.js';
import { Binder } from '../binder.js';
import { type OpenOptions, type OpenSource, openSource } from '../../run/open-source.js';
import type { CheckerOptions, Input } from '../../model/options.js';
import { listSources } from '../../sources/list-sources.js';
import { tallyQuery } from './verdict-events.js';

export interface Section {
  readonly notes: readonly string[];
  readonly statements: readonly string[];
}

/** The SQL that a run would execute, with notes on what happens between the statements. */
export async function listStatements(
  ruleSet: RuleSet,
  inputs: readonly Input[],
  options: CheckerOptions & OpenOptions,
  name: Dialect['name'],
): Promise<Section[]> {
  const dialect = DIALECTS[name];
  if (ruleSet.submission !== undefined) {
    if (name !== 'duckdb')
      throw new EdqCheckError('bad-option', 'The SQL of a dischema is listed only for --dialect duckdb.');
    const { submissionStatements } = await import('../../formats/dve/run/submission-statements.js');
    return submissionStatements(ruleSet, ruleSet.submission, inputs, options);
  }
  if (ruleSet.pipeline !== undefined) {
    const { pipelineStatements } = await import('../../formats/clouddq/run/program.js');
    return pipelineStatements(ruleSet, ruleSet.pipeline, listSources(inputs).sources, options, dialect);
  }
  const binder = new Binder(ruleSet, options);
  const sections: Section[] = [];
  for (const source of listSources(inputs).sources) {
    const opened = await openSource(source, binder, options);
    opened.close();
    sections.push(...(await ofInput(opened, dialect)));
  }
  return sections;
}

async function ofInput({ table, bound }: OpenSource, dialect: Dialect): Promise<Section[]> {
  const plan = await planSql(bound, columnsOfRules(bound), table.delimited === undefined, dialect);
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
      statements: [tallyQuery(plan, { invalidates: rules.map(({ informational }) => !informational) })],
    },
    { notes: ['The records with findings'], statements: [failing] },
  ];
}
