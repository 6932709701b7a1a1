import type { Connection } from '../../../backends/connection.js';
import type { Diagnostic } from '../../../model/error.js';
import type { Finding } from '../../../model/finding.js';
import { type Contract, type RawEntity, RECORD_INDEX, RECORD_LINE } from '../contract/contract.js';
import { answerField, type FieldAnswers } from './field-answers.js';
import { RecordFindings } from './record-findings.js';
import { lossWarnings, typedQuery } from './typed-entity.js';

interface AppliedContract {
  /** In record order. It holds the connection while it is read, and can be called again. */
  findings(input: string): AsyncIterable<readonly Finding[]>;
  /** Each query gives the RECORD_INDEX of the rows that the entity of that name loses at the end of the run. */
  readonly removals: readonly { readonly entity: string; readonly query: string }[];
  readonly warnings: readonly Diagnostic[];
}

/** Defines the table `name`: every record, with its typed fields and then RECORD_INDEX. */
export async function applyContract(
  connection: Connection,
  contract: Contract,
  raw: RawEntity,
  name: string,
): Promise<AppliedContract> {
  const { dialect } = connection;
  const answers: FieldAnswers[] = [];
  for (const position of raw.dataset.fields.keys())
    answers.push(await answerField(connection, raw, position));
  await connection.execute(dialect.defineTable(name, typedQuery(dialect, contract, raw, answers)));
  const entities = new Set(
    answers.flatMap(({ outcomes, whenNull = [] }) => [...outcomes.flat(), ...whenNull]),
  );
  return {
    async *findings(input) {
      const columns = [RECORD_INDEX, RECORD_LINE, ...answers.map(({ column }) => column)];
      const query = `SELECT ${columns.join(', ')} FROM ${raw.table} WHERE ${failing(answers, () => true)} ORDER BY ${RECORD_INDEX}`;
      const findings = new RecordFindings(raw.dataset, answers);
      for await (const rows of connection.query(query)) yield rows.flatMap((row) => findings.of(row, input));
    },
    removals: [...entities].map((entity) => ({
      entity,
      query: `SELECT ${RECORD_INDEX} FROM ${raw.table} WHERE ${failing(answers, (losers) => losers.includes(entity))}`,
    })),
    warnings: await lossWarnings(connection, contract, raw, answers),
  };
}

/** A condition for the records that have a finding whose outcome counts. */
function failing(answers: readonly FieldAnswers[], counts: (losers: readonly string[]) => boolean): string {
  const tests = answers.flatMap(({ column, query, outcomes, whenNull }) => {
    const chosen = outcomes.flatMap((losers, index) => (counts(losers) ? [index + 1] : []));
    const values = `SELECT raw FROM (${query}) AS answers WHERE outcome IN (${chosen.join(', ')})`;
    return [
      ...(whenNull && counts(whenNull) ? [`${column} IS NULL`] : []),
      ...(chosen.length > 0 ? [`${column} IN (${values})`] : []),
    ];
  });
  return tests.join(' OR ') || 'FALSE';
}
