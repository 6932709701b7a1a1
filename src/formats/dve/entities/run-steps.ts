import { RECORD_INDEX } from '../contract/contract.js';
import { counted, quote } from '../../../model/names.js';
import type { EntityStep } from '../submission-rules.js';
import { runDerive } from './derive-step.js';
import { type Entities, hasIndex } from './entities.js';
import { type Filtered, runFilters } from './filters-step.js';

/** Only the filters of the given rules are run. `onFiltered` may end the run by throwing. */
export async function runEntitySteps(
  steps: readonly EntityStep[],
  ruleIds: ReadonlySet<string>,
  entities: Entities,
  onFiltered: (filtered: Filtered) => Promise<void>,
): Promise<void> {
  for (const step of steps) {
    if (step.kind === 'derive') await entities.step(step, () => runDerive(step, entities));
    else if (step.kind === 'drop') for (const name of step.entities) entities.drop(name);
    else {
      const filters = step.filters.filter(({ ruleId }) => ruleIds.has(ruleId));
      if (filters.length > 0) await onFiltered(await runFilters({ ...step, filters }, entities));
    }
    await entities.releaseUnused();
  }
}

/** Comes after the last step. `query` gives the indexes of the records of `dataset` that broke the contract. */
export async function removeRejected(
  entities: Entities,
  dataset: string,
  { entity, query }: { readonly entity: string; readonly query: string },
): Promise<void> {
  const own = entities.named.get(entity);
  if (own === undefined) return;
  const rejected = await entities.store(query);
  if (rejected.rows === 0) return;
  if (!hasIndex(own)) {
    const message = `The records that broke the contract could not be removed from ${quote(entity)}, because a step dropped its column ${RECORD_INDEX}. Keep that column.`;
    return entities.warn('not-removed', message);
  }
  const kept = await entities.view(
    `SELECT * FROM ${own.table} ANTI JOIN ${rejected.table} USING (${RECORD_INDEX})`,
    own,
  );
  entities.named.set(entity, { ...own, ...kept });
  if (own.source === dataset || kept.rows === own.rows) return;
  entities.warn(
    'records-left-out',
    `${quote(entity)} lost ${counted(own.rows - kept.rows, 'row')} for having the same ${RECORD_INDEX} as a record of ${quote(dataset)} ` +
      'that broke the contract, although it holds rows from elsewhere. Some of them may have been sound.',
  );
}
