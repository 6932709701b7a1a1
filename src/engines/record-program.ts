import { Sandbox } from '../language/sandbox/sandbox.js';
import { Binder } from './binder.js';
import { checkBatches } from './check-batches.js';
import { NO_ENTITIES, type Program } from './program.js';

/** Runs rules that are made of checks and conditions, on whichever engine is chosen. */
export const RECORD_PROGRAM: Program = {
  options: {
    reading: true,
    noHeader: true,
    map: true,
    ruleIds: true,
    recordEngines: true,
    splits: true,
    entityFiles: NO_ENTITIES,
    watermarks: 'are not incremental CloudDQ rules',
  },
  scope: 'record',
  plan(inputs, context) {
    const { ruleSet, options, backend } = context;
    const binder = new Binder(ruleSet, options);
    const run = { ...context, binder, sandbox: new Sandbox(options.now ?? null) };
    const isSql = backend.cluster !== undefined || options.engine === backend.dialect.name;
    return Promise.resolve({
      inputs,
      keys: options.keys ?? [],
      columnFor: (tag) => binder.columnFor(tag),
      start: () => Promise.resolve(binder.warnings),
      async *check(source, requested) {
        const check = isSql ? (await import('./sql/check-in-sql.js')).checkInSql : checkBatches;
        yield* check(source, run, requested);
      },
      close: () => run.sandbox.close(),
    });
  },
  listSql: async (...request) => (await import('./sql/list-statements.js')).listStatements(...request),
};
