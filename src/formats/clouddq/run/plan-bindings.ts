import { FAULT, raw, RECORD } from '../../../backends/backend.js';
import { noting } from '../../../backends/connection.js';
import type { Job, RunContext, SqlSection } from '../../../engines/program.js';
import { refuseFaultyLookup, type StepResult } from '../../../engines/typed/table-findings.js';
import type { TypedTable } from '../../../engines/typed/typed-table.js';
import { quote } from '../../../model/names.js';
import type { Rule } from '../../../model/rule-set.js';
import type { Source } from '../../../sources/source.js';
import { runSteps } from '../steps/run-steps.js';
import { selectSteps, tableNeeds } from '../steps/step-needs.js';
import type { Pipeline, Step } from '../steps/steps.js';
import { StagedTables } from './staged-tables.js';
import { tableEvents } from './table-events.js';
import { TableFiles } from './table-files.js';

/** Any table may be read by any rule, so one that cannot be read ends the whole run. */
export async function planBindings(
  pipeline: Pipeline,
  sources: readonly Source[],
  context: RunContext,
): Promise<Job> {
  const { steps, files, tables } = await stageTables(pipeline, sources, context);
  let loaded: readonly TypedTable[] = [];
  let results: readonly StepResult[] = [];
  return {
    inputs: tables.all.filter(({ isJudged }) => isJudged).map(({ source }) => source),
    get keys() {
      return tables.keyNames(steps);
    },
    async start(requested) {
      const terms = await tables.load(requested.records !== undefined);
      const connection = await context.backend.connect();
      const lookups = terms.tables.filter((_, at) => !tables.all[at].isJudged);
      for (const table of lookups) await refuseFaultyLookup(connection, table);
      const ran = await runSteps(steps, terms, connection);
      [loaded, results] = [terms.tables, holdBackWatermarks(ran.results, context.ruleSet.rules)];
      return [...files.warnings, ...lookups.flatMap(({ staged }) => staged.warnings()), ...ran.warnings];
    },
    check(source, requested) {
      const at = tables.all.findIndex((table) => table.source === source);
      return tableEvents(loaded[at], results, tables.all[at].keys, context, requested);
    },
    close: () => tables.close(),
  };
}

/** The data is read, since it decides the types of columns. */
export async function listBindingsSql(
  pipeline: Pipeline,
  sources: readonly Source[],
  context: RunContext,
): Promise<SqlSection[]> {
  const { steps, tables } = await stageTables(pipeline, sources, context);
  try {
    const terms = await tables.load(false);
    const notes = terms.tables.flatMap(({ name, source, columns, visible }) => [
      `${name} holds the records of ${source.name} as text, with ${RECORD} and ${FAULT}:`,
      ...visible.map((column) => `  ${raw(column)} is the column ${quote(columns[column].name)}`),
    ]);
    const [statements, connection] = [[] as string[], await context.backend.connect()];
    await runSteps(
      steps,
      terms,
      noting(connection, (some) => statements.push(...some)),
    );
    return [{ notes, statements }];
  } finally {
    tables.close();
  }
}

async function stageTables(
  pipeline: Pipeline,
  sources: readonly Source[],
  context: RunContext,
): Promise<{ steps: Step[]; files: TableFiles; tables: StagedTables }> {
  const steps = selectSteps(pipeline.steps, new Set(context.rules.map(({ id }) => id)));
  const files = new TableFiles(await tableNeeds(steps), sources, pipeline.refs, context.backend.cluster);
  const tables = new StagedTables(pipeline, files, context);
  try {
    await tables.stage(sources);
  } catch (error) {
    tables.close();
    throw error;
  }
  return { steps, files, tables };
}

/** A binding has one watermark, which must not move past records that some of its rules have not seen. */
function holdBackWatermarks(results: readonly StepResult[], all: readonly Rule[]): StepResult[] {
  const ran = new Set(results.map(({ result }) => result.ruleId));
  const partial = new Set(all.filter(({ id }) => !ran.has(id)).map(({ binding }) => binding?.id));
  const held = new Set(all.filter(({ binding }) => partial.has(binding?.id)).map(({ id }) => id));
  return results.map((each) =>
    held.has(each.result.ruleId) ? { ...each, result: { ...each.result, latestTime: null } } : each,
  );
}
