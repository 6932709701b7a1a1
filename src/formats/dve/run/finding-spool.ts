import type { Finding } from '../../../model/finding.js';
import type { Extent, Spool } from '../../../system/spool.js';

export type Portions = AsyncIterable<readonly Finding[]>;

export type StoredFindings = Iterator<Finding, void>;

const PORTION = 2048;

/** Takes all the findings now, to give them later: a connection serves one query at a time. */
export async function setAside(portions: Portions, spool: Spool<Finding>): Promise<StoredFindings> {
  const extents: Extent[] = [];
  for await (const portion of portions) extents.push(spool.put(portion));
  return (function* () {
    for (const extent of extents) yield* spool.get(extent);
  })();
}

/** Merges streams that are each in order of record, then of rule. A record is never divided between portions. */
export function* merged(
  streams: readonly StoredFindings[],
  ruleOrder: ReadonlyMap<string, number>,
): Generator<Finding[]> {
  const place = ({ record }: Finding): number => record ?? Number.MAX_SAFE_INTEGER;
  const isBefore = (one: Finding, other: Finding): boolean =>
    (place(one) - place(other) || (ruleOrder.get(one.ruleId) ?? 0) - (ruleOrder.get(other.ruleId) ?? 0)) < 0;
  const heads = streams.map((stream) => stream.next().value);
  let portion: Finding[] = [];
  for (;;) {
    let [first, from] = [heads[0], 0];
    heads.forEach((head, at) => head && (!first || isBefore(head, first)) && ([first, from] = [head, at]));
    if (!first) break;
    heads[from] = streams[from].next().value;
    if (portion.length >= PORTION && (first.record === null || first.record !== portion.at(-1)?.record)) {
      yield portion;
      portion = [];
    }
    portion.push(first);
  }
  if (portion.length > 0) yield portion;
}
