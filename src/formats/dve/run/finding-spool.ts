import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Finding } from '../../../model/finding.js';
import type { ScratchFolder } from '../../../system/scratch-folder.js';
import { spool } from '../../../system/spool.js';

export type Portions = AsyncIterable<readonly Finding[]>;

const PORTION = 2048;

/** Takes all the findings now, to give them later: a connection serves one query at a time. */
export async function setAside(portions: Portions, scratch: ScratchFolder): Promise<Portions> {
  async function* lines(): AsyncGenerator<Uint8Array> {
    for await (const portion of portions) yield Buffer.from(`${asOneLine(portion)}\n`);
  }
  const path = await spool(lines(), scratch);
  async function* again(): AsyncGenerator<Finding[]> {
    const input = createReadStream(path);
    try {
      for await (const line of createInterface({ input })) yield JSON.parse(line) as Finding[];
    } finally {
      input.destroy();
    }
  }
  return again();
}

/** Some versions of Node end a line at these two characters, which JSON leaves as they are. */
function asOneLine(portion: readonly Finding[]): string {
  return JSON.stringify(portion).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
}

/** Merges streams that are each in order of record, then of rule. A record is never divided between portions. */
export async function* merged(
  streams: readonly Portions[],
  ruleOrder: ReadonlyMap<string, number>,
): AsyncGenerator<Finding[]> {
  const all = streams.map((stream) => ({
    rest: stream[Symbol.asyncIterator](),
    portion: [] as readonly Finding[],
    at: 0,
  }));
  const place = ({ record }: Finding): number => record ?? Number.MAX_SAFE_INTEGER;
  const isBefore = (one: Finding, other: Finding): boolean =>
    (place(one) - place(other) || (ruleOrder.get(one.ruleId) ?? 0) - (ruleOrder.get(other.ruleId) ?? 0)) < 0;
  const open = new Set(all);
  let out: Finding[] = [];
  try {
    for (;;) {
      let first: (typeof all)[number] | undefined;
      for (const one of open) {
        while (one.at === one.portion.length && open.has(one)) {
          const next = await one.rest.next();
          if (next.done) open.delete(one);
          else Object.assign(one, { portion: next.value, at: 0 });
        }
        if (open.has(one) && (first === undefined || isBefore(one.portion[one.at], first.portion[first.at])))
          first = one;
      }
      if (first === undefined) break;
      const finding = first.portion[first.at++];
      if (
        out.length >= PORTION &&
        (finding.record === null || finding.record !== out[out.length - 1].record)
      ) {
        yield out;
        out = [];
      }
      out.push(finding);
    }
    if (out.length > 0) yield out;
  } finally {
    for (const { rest } of open) await rest.return?.();
  }
}
