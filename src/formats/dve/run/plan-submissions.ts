import { noting } from '../../../backends/connection.js';
import { duckdbBackend } from '../../../backends/duckdb/duckdb-backend.js';
import { DUCKDB } from '../../../backends/duckdb/duckdb-dialect.js';
import { keyColumns, refuseUnknownKeys } from '../../../engines/column-needs.js';
import type { Job, RunContext, SqlSection } from '../../../engines/program.js';
import { type Diagnostic, EdqCheckError, InputError } from '../../../model/error.js';
import { nameKey, quote } from '../../../model/names.js';
import type { Source } from '../../../sources/source.js';
import type { Contract } from '../contract/contract.js';
import type { Entity } from '../entities/entities.js';
import type { SubmissionRules } from '../submission-rules.js';
import { checkSubmission } from './check-submission.js';
import { outFolders } from './entity-files.js';
import { loadReferences } from './references.js';

export function planSubmissions(given: SubmissionRules, inputs: readonly Source[], context: RunContext): Job {
  const { backend, options } = context;
  const rules = { ...given, contract: withKeys(given.contract, options.keys) };
  const folders = outFolders(options.outFolder, inputs);
  const ruleOrder = new Map(context.rules.map(({ id }, position) => [id, position]));
  const warnings: Diagnostic[] = [];
  let references = new Map<string, Entity>();
  return {
    inputs,
    keys: rules.contract.datasets.flatMap(({ keys }) => keys.map(({ name }) => name)),
    async start() {
      await (await backend.connect()).execute(backend.dialect.settingsFor(rules.contract.language));
      references = await loadReferences(backend, rules.references, warnings);
      return warnings;
    },
    check: (source) =>
      checkSubmission(
        source,
        folders.at(inputs.indexOf(source)),
        { rules, references, ruleOrder, now: context.now },
        context,
      ),
  };
}

/** The fields of `--key` stand in for each dataset's reporting fields. */
function withKeys(contract: Contract, given: readonly string[] = []): Contract {
  if (given.length === 0) return contract;
  const fields = contract.datasets.map((dataset) => dataset.fields.map(({ name }) => name));
  refuseUnknownKeys(given, fields, 'dataset');
  const datasets = contract.datasets.map((dataset, at) => {
    // Readers of the findings rely on a field's own spelling, whatever case `--key` gave it in.
    const keys = keyColumns(given, `The dataset ${quote(dataset.name)}`, fields[at]).map(
      ({ name, column }) => ({
        name: nameKey(name) === nameKey(fields[at][column]) ? fields[at][column] : name,
        column,
      }),
    );
    return { ...dataset, keys };
  });
  return { ...contract, datasets };
}

/** A step's SQL depends on the result of those before it, so this lists what a real run executes. */
export async function listSubmissionsSql(
  rules: SubmissionRules,
  sources: readonly Source[],
  context: RunContext,
): Promise<SqlSection[]> {
  if (context.backend.dialect !== DUCKDB)
    throw new EdqCheckError('bad-option', 'The SQL of a dischema is listed only for --dialect duckdb.');
  const sections: SqlSection[] = [];
  const failures: string[] = [];
  const filled = (name: string): number =>
    sections.push({ notes: [`edq-check fills the table ${name}`], statements: [] });
  const real = duckdbBackend();
  const backend = {
    ...real,
    connect: async () =>
      noting(await real.connect(), (statements) => sections.push({ notes: [], statements }), filled),
  };
  const job = planSubmissions(rules, sources, { ...context, backend });
  const requested = { findings: false, records: undefined, lines: undefined, splits: {} };
  try {
    await job.start(requested);
    for (const source of sources) {
      sections.push({ notes: [`The submission ${source.name}`], statements: [] });
      try {
        for await (const event of job.check(source, requested)) void event;
      } catch (error) {
        if (!(error instanceof InputError) || sources.length === 1) throw error;
        failures.push(...error.message.split('\n'));
      }
    }
  } finally {
    await real.close();
  }
  return failures.length === 0 ? sections : [...sections, { notes: failures, statements: [] }];
}
