import type { RuleSet } from '../../../model/rule-set.js';
import type { SubmissionRules } from '../submission-rules.js';
import type { RunResult } from '../../../outputs/output.js';
import type { Progress } from '../../../run/check-source.js';
import type { CheckOptions, Input } from '../../../model/options.js';
import { Run } from '../../../run/run.js';
import { listSources, wantedBy } from '../../../sources/list-sources.js';
import { checkSubmission } from './check-submission.js';
import { outFolders } from './entity-files.js';
import { loadReferences } from './references.js';
import { refuseForSubmissions, withKeys } from './submission-options.js';

/** An XML file is whole by itself, and a `_SUCCESS` may only mark a delivery of several submissions. */
const PARTS = /^part-\d(?!.*\.xml$)/i;

export async function runSubmissions(
  ruleSet: RuleSet,
  given: SubmissionRules,
  inputs: readonly Input[],
  options: CheckOptions,
  onProgress?: (progress: Progress) => void,
  RunKind = Run,
): Promise<RunResult> {
  refuseForSubmissions(options, ruleSet.name);
  const { now = new Date() } = options;
  const rules = { ...given, contract: withKeys(given.contract, options.keys) };
  const { datasets } = rules.contract;
  const listing = listSources(inputs, wantedBy(ruleSet), options.engine, PARTS);
  const { sources } = listing;
  const folders = outFolders(options.outFolder, sources);
  const run = new RunKind(ruleSet, sources, { ...options, now });
  return run.complete(async () => {
    const keys = [...new Set(datasets.flatMap(({ reportingFields }) => reportingFields))];
    await run.openOutputs(keys);
    const warnings = [...listing.warnings];
    const connection = await run.connection();
    await connection.execute(connection.dialect.settingsFor(rules.contract.language));
    const references = await loadReferences(connection, rules.references, warnings);
    const ruleOrder = new Map(run.binder.rules.map(({ id }, position) => [id, position]));
    const terms = { run, rules, references, ruleOrder, keys, now };
    const results = [];
    for (const [at, source] of sources.entries()) {
      onProgress?.({ source, records: 0, invalid: 0, bytesRead: 0 });
      const result = await checkSubmission(terms, source, folders.at(at));
      if (result.error !== null && sources.length === 1) throw result.error;
      results.push(result);
    }
    return run.finish(results, warnings);
  });
}
