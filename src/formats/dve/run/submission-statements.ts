import type { RuleSet } from '../../../model/rule-set.js';
import type { SubmissionRules } from '../submission-rules.js';
import type { Connection } from '../../../backends/connection.js';
import type { CheckOptions, Input } from '../../../model/options.js';
import { Run } from '../../../run/run.js';
import type { Section } from '../../../engines/sql/list-statements.js';
import { runSubmissions } from './program.js';

/** A step's SQL depends on the result of those before it, so this lists what a real run executes. */
export async function submissionStatements(
  ruleSet: RuleSet,
  rules: SubmissionRules,
  inputs: readonly Input[],
  options: CheckOptions,
): Promise<Section[]> {
  const sections: Section[] = [];
  class ListingRun extends Run {
    override async connection(): Promise<Connection> {
      return listing(await super.connection(), sections);
    }
  }
  const { summary } = await runSubmissions(
    ruleSet,
    rules,
    inputs,
    options,
    ({ source }) => sections.push({ notes: [`The submission ${source.name}`], statements: [] }),
    ListingRun,
  );
  const failures = summary.inputs.flatMap(({ error }) => error?.message.split('\n') ?? []);
  return failures.length === 0 ? sections : [...sections, { notes: failures, statements: [] }];
}

function listing(connection: Connection, sections: Section[]): Connection {
  const filled = (name: string): number =>
    sections.push({ notes: [`edq-check fills the table ${name}`], statements: [] });
  return {
    dialect: connection.dialect,
    execute(statements) {
      if (statements.length > 0) sections.push({ notes: [], statements });
      return connection.execute(statements);
    },
    query(query) {
      sections.push({ notes: [], statements: [query] });
      return connection.query(query);
    },
    upload(name, columns, rows) {
      filled(name);
      return connection.upload(name, columns, rows);
    },
    async importParquet(name, bytes) {
      filled(name);
      await connection.importParquet?.(name, bytes);
    },
    columnsOf: (query) => connection.columnsOf(query),
    close: () => connection.close(),
  };
}
