import { EdqCheckError } from '../../../model/error.js';
import type { Finding } from '../../../model/finding.js';
import { counted, quote } from '../../../model/names.js';
import type { Spool } from '../../../system/spool.js';
import { applyContract } from '../apply-contract/apply-contract.js';
import type { RawEntity } from '../contract/contract.js';
import { type Entities, stored } from '../entities/entities.js';
import { filterFindings } from '../entities/filter-findings.js';
import type { FilterCounts } from '../entities/filters-step.js';
import { removeRejected, runEntitySteps } from '../entities/run-steps.js';
import { type NamedFile, readSubmission } from '../readers/read-submission.js';
import { originalOf, type SubmissionRules } from '../submission-rules.js';
import { type Portions, setAside, type StoredFindings } from './finding-spool.js';
import { describeFile } from './references.js';

export interface SubmissionTerms {
  readonly rules: SubmissionRules;
  /** The position of each selected rule. */
  readonly ruleOrder: ReadonlyMap<string, number>;
  readonly now: Date;
}

/** What the contract and the steps made of one file. */
export interface Judged {
  readonly readAs: string;
  readonly raw: readonly RawEntity[];
  /** Those that kept the file from being read. */
  readonly refusals: readonly Finding[];
  /** `source` is the dataset whose records they are about, if that is known. */
  readonly streams: { readonly source: string | undefined; readonly findings: StoredFindings }[];
  readonly filters: FilterCounts[];
}

/** Throws for a processing failure, and then nothing of the file has reached an output. */
export async function judgeSubmission(
  { rules, ruleOrder, now }: SubmissionTerms,
  file: NamedFile,
  entities: Entities,
  spool: Spool<Finding>,
): Promise<Judged> {
  const { connection, input } = entities;
  const { contract } = rules;
  const {
    readAs,
    entities: raw,
    findings: refusals,
    warnings,
  } = await readSubmission(connection, contract, file, input);
  entities.warnings.push(...warnings);

  const judged: Judged = { readAs, raw, refusals, streams: [], filters: [] };
  if (refusals.length > 0) return judged;
  const keep = async (source: string | undefined, portions: Portions): Promise<void> =>
    void judged.streams.push({ source, findings: await setAside(stopAtIntegrity(portions), spool) });

  const removals = [];
  for (const entity of raw) {
    const { name } = entity.dataset;
    const table = entities.newTable();
    const applied = await applyContract(connection, contract, entity, table);
    const typed = { ...(await stored(connection, table)), source: name };
    entities.named.set(name, { ...typed, dataset: name });
    if (!entities.named.has(originalOf(name))) entities.named.set(originalOf(name), typed);
    await keep(name, selected(applied.findings(input), ruleOrder, entities));
    entities.warnings.push(...applied.warnings);
    removals.push(...applied.removals.map((removal) => [name, removal] as const));
  }
  await describeFile(entities, rules.about, file, now);
  await runEntitySteps(rules.steps, new Set(ruleOrder.keys()), entities, async (filtered) => {
    judged.filters.push(...filtered.counts);
    await keep(filtered.entity.source, filterFindings(filtered, raw, entities));
  });
  for (const [dataset, removal] of removals) await removeRejected(entities, dataset, removal);
  return judged;
}

async function* selected(
  portions: AsyncIterable<readonly Finding[]>,
  ruleOrder: SubmissionTerms['ruleOrder'],
  entities: Entities,
): Portions {
  let unseen = 0;
  for await (const portion of portions) {
    const others = portion.filter(({ ruleId }) => !ruleOrder.has(ruleId));
    unseen += others.filter(({ severity }) => severity === 'record').length;
    yield portion.filter(({ ruleId }) => ruleOrder.has(ruleId));
  }
  if (unseen === 0) return;
  const message = `--only hides ${counted(unseen, 'finding')} of the contract. Their records are still removed.`;
  entities.warn('records-left-out', message);
}

async function* stopAtIntegrity(portions: Portions): Portions {
  for await (const portion of portions) {
    const broken = portion.find(({ severity }) => severity === 'integrity');
    if (broken !== undefined) {
      const { input, record, ruleId, code, message } = broken;
      const where = record === null ? 'it' : `record ${record}`;
      const rule = quote(ruleId) + (code === null || code === ruleId ? '' : ` (${code})`);
      throw new EdqCheckError(
        'integrity-failure',
        `${input} could not be checked, because ${where} broke the integrity rule ${rule}: ${message}`,
      );
    }
    yield portion;
  }
}
