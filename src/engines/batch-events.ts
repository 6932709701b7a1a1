import { FindingMaker } from './batch-findings.js';
import type { BoundRules } from './bound-rules.js';
import {
  allRecords,
  either,
  members,
  RECORDS_PER_WORD,
  type RecordSet,
  size,
  without,
} from './record-set.js';
import type { BatchVerdicts } from './verdicts.js';
import type { Finding } from '../model/finding.js';
import { FindingLines, type FindingsFormat } from '../outputs/findings/finding-lines.js';
import { type FailingRecords, type Portion, SAMPLES_PER_RULE } from '../outputs/output.js';
import { type RecordBatch, recordNumber, type Records } from '../sources/table.js';
import { type Counts, EXAMPLES_PER_RULE } from '../run/tally.js';

/** What a run wants from each batch. Plain data that can be sent to another thread. */
export interface RequestedOutputs {
  /** For each rule, whether failing it makes a record invalid. */
  readonly invalidates: readonly boolean[];
  readonly findings: boolean;
  /** Whether all findings come with the cells of their records, or the first few of each rule, or none. */
  readonly records: 'records' | 'samples' | undefined;
  readonly errors: FindingsFormat | undefined;
  readonly valid: boolean;
  readonly invalid: boolean;
}

type OutputName = 'errors' | 'valid' | 'invalid';

export type BatchResult =
  | { readonly kind: 'counts'; readonly counts: Counts; readonly examples: readonly Finding[] }
  | ({ readonly kind: 'findings' } & Portion)
  | { readonly kind: 'bytes'; readonly output: OutputName; readonly bytes: Uint8Array };

/** Findings leave in portions, since one batch can hold millions. */
const PORTION_FINDINGS = 2048;
const PORTION_BYTES = 1 << 20;

/** Turns the verdicts on the batches of one input into what the run wants of them. */
export class BatchResults {
  private readonly maker: FindingMaker;
  private readonly lines: FindingLines | undefined;
  /** For each rule, and last for unreadable records. */
  private readonly examplesWanted: number[];
  private readonly samplesGiven = new Map<string, number>();

  constructor(
    private readonly bound: BoundRules,
    private readonly demand: RequestedOutputs,
  ) {
    this.maker = new FindingMaker(bound);
    this.lines =
      demand.errors &&
      new FindingLines(
        demand.errors,
        bound.input,
        bound.keys.map(({ name }) => name),
      );
    this.examplesWanted = new Array<number>(bound.rules.length + 1).fill(EXAMPLES_PER_RULE);
  }

  *of(batch: RecordBatch, verdicts: BatchVerdicts, recordsBefore: number): Generator<BatchResult> {
    const { demand } = this;
    const all = allRecords(batch.count);
    const failing = (counts: (rule: number) => boolean): RecordSet =>
      verdicts.rules.reduce(
        (records, { failed }, rule) => (counts(rule) ? either(records, failed) : records),
        verdicts.unreadable,
      );
    const invalidTowardLimit = failing(
      (rule) => demand.invalidates[rule] && this.bound.rules[rule].maxFailed === null,
    );
    const invalid = either(
      invalidTowardLimit,
      failing((rule) => demand.invalidates[rule] && this.bound.rules[rule].maxFailed !== null),
    );
    const passed = verdicts.rules.map((rule) => size(rule.passed));
    const failed = verdicts.rules.map((rule) => size(rule.failed));
    const skipped = passed.map((count, rule) => batch.count - count - failed[rule]);
    const counts = {
      records: batch.count,
      invalid: size(invalid),
      invalidTowardLimit: size(invalidTowardLimit),
      unreadable: verdicts.faults.size,
      passed,
      failed,
      skipped,
    };
    yield { kind: 'counts', counts, examples: this.examples(batch, verdicts, recordsBefore) };
    if (demand.valid)
      yield { kind: 'bytes', output: 'valid', bytes: batch.copy(members(without(all, invalid))) };
    if (demand.invalid) yield { kind: 'bytes', output: 'invalid', bytes: batch.copy(members(invalid)) };
    yield* this.findings(batch, verdicts, recordsBefore);
  }

  *findings(batch: Records, verdicts: BatchVerdicts, recordsBefore: number): Generator<BatchResult> {
    const { demand, lines, maker } = this;
    if (!demand.findings && !lines) return;
    const findings: Finding[] = [];
    for (let first = 0; first < batch.count; first += RECORDS_PER_WORD) {
      for (const finding of maker.findingsFrom(batch, verdicts, recordsBefore, first)) {
        lines?.add(finding);
        if (demand.findings) findings.push(finding);
      }
      const isLast = first + RECORDS_PER_WORD >= batch.count;
      if (lines && lines.bytes.length > (isLast ? 0 : PORTION_BYTES))
        yield { kind: 'bytes', output: 'errors', bytes: lines.bytes.take() };
      if (findings.length > (isLast ? 0 : PORTION_FINDINGS)) {
        const records = demand.records ? this.cellsOf(findings, batch, recordsBefore) : undefined;
        yield { kind: 'findings', findings: findings.splice(0), records };
      }
    }
  }

  /** Those of a rule's first few findings that lie in this batch. */
  examples(batch: Records, verdicts: BatchVerdicts, recordsBefore: number): Finding[] {
    const { maker, examplesWanted } = this;
    return [...verdicts.rules.map(({ failed }) => failed), verdicts.unreadable].flatMap((failed, rule) => {
      const records = examplesWanted[rule] === 0 ? [] : members(failed).slice(0, examplesWanted[rule]);
      examplesWanted[rule] -= records.length;
      return records.map((record) =>
        rule < verdicts.rules.length
          ? maker.ofRule(batch, verdicts, record, recordsBefore, rule)
          : maker.ofStructure(batch, verdicts, record, recordsBefore),
      );
    });
  }

  private cellsOf(findings: readonly Finding[], batch: Records, recordsBefore: number): FailingRecords {
    const { columns } = this.bound;
    const wanted =
      this.demand.records === 'samples' ? findings.filter((one) => this.takeSample(one)) : findings;
    const failing = new Set(wanted.map(({ record }) => record));
    const cells = new Map<number, string[]>();
    for (let record = 0; record < batch.count; record++) {
      const number = recordNumber(batch, record, recordsBefore);
      if (failing.has(number) && !batch.faults.has(record))
        cells.set(
          number,
          columns.map((_, column) => batch.value(record, column)),
        );
    }
    return { columns, cells };
  }

  private takeSample({ ruleId }: Finding): boolean {
    const given = this.samplesGiven.get(ruleId) ?? 0;
    this.samplesGiven.set(ruleId, given + 1);
    return given < SAMPLES_PER_RULE;
  }
}
