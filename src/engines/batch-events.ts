import {
  EXAMPLES_PER_RULE,
  type FailingRecords,
  type RequestedOutputs,
  type RunEvent,
  SAMPLES_PER_RULE,
  splitEvents,
} from '../model/events.js';
import type { Finding } from '../model/finding.js';
import { type EndRecord, FOOTER_RECORDS } from '../model/footer.js';
import type { PassCriteria } from '../model/tolerance.js';
import { FindingLines } from '../outputs/findings/finding-lines.js';
import { type RecordBatch, recordNumber, type Records } from '../sources/records.js';
import { FindingMaker } from './batch-findings.js';
import type { BoundRules } from './bound-rules.js';
import {
  allRecords,
  either,
  has,
  members,
  RECORDS_PER_WORD,
  type RecordSet,
  size,
  without,
} from './record-set.js';
import type { BatchVerdicts } from './verdicts.js';

/** Findings leave in portions, since one batch can hold millions. */
const PORTION_FINDINGS = 2048;
const PORTION_BYTES = 1 << 20;

/** Turns the verdicts on the batches of one input into events. */
export class BatchEvents {
  private readonly maker: FindingMaker;
  private readonly lines: FindingLines | undefined;
  /** For each rule, and last for unreadable records. */
  private readonly examplesWanted: number[];
  private readonly samplesGiven = new Map<string, number>();

  constructor(
    private readonly bound: BoundRules,
    private readonly requested: RequestedOutputs,
  ) {
    this.maker = new FindingMaker(bound);
    this.lines =
      requested.lines &&
      new FindingLines(
        requested.lines,
        bound.input,
        bound.keys.map(({ name }) => name),
      );
    this.examplesWanted = new Array<number>(bound.rules.length + 1).fill(EXAMPLES_PER_RULE);
  }

  *of(
    batch: RecordBatch,
    verdicts: BatchVerdicts,
    recordsBefore: number,
    criteria: PassCriteria,
  ): Generator<RunEvent> {
    const all = allRecords(batch.count);
    const failing = (counts: readonly boolean[]): RecordSet =>
      verdicts.rules.reduce(
        (records, { failed }, rule) => (counts[rule] ? either(records, failed) : records),
        verdicts.unreadable,
      );
    const { invalidates, towardLimit } = criteria;
    const invalidTowardLimit = failing(towardLimit);
    const invalid = either(
      invalidTowardLimit,
      failing(invalidates.map((counts, rule) => counts && !towardLimit[rule])),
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
    const examples = this.examples(batch, verdicts, recordsBefore);
    yield { kind: 'counts', counts, examples, endRecords: this.endRecords(batch, verdicts, recordsBefore) };
    yield* splitEvents(this.requested.splits, (isValid) =>
      batch.copy(members(isValid ? without(all, invalid) : invalid)),
    );
    yield* this.findings(batch, verdicts, recordsBefore);
  }

  *findings(batch: Records, verdicts: BatchVerdicts, recordsBefore: number): Generator<RunEvent> {
    const { requested, lines, maker } = this;
    if (!requested.findings && !lines) return;
    const findings: Finding[] = [];
    for (let first = 0; first < batch.count; first += RECORDS_PER_WORD) {
      for (const finding of maker.findingsFrom(batch, verdicts, recordsBefore, first)) {
        lines?.add(finding);
        if (requested.findings) findings.push(finding);
      }
      const isLast = first + RECORDS_PER_WORD >= batch.count;
      const bytes = lines?.bytes.length ?? 0;
      if (
        isLast ? bytes + findings.length === 0 : bytes <= PORTION_BYTES && findings.length <= PORTION_FINDINGS
      )
        continue;
      const records = requested.records && this.cellsOf(findings, batch, recordsBefore);
      yield { kind: 'findings', findings: findings.splice(0), records, lines: lines?.bytes.take() };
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

  /** The failing records with which this batch ends, since any batch may prove to be the last. */
  private endRecords(batch: Records, verdicts: BatchVerdicts, recordsBefore: number): EndRecord[] {
    const { footerColumns } = this.bound;
    if (footerColumns === undefined) return [];
    const found: EndRecord[] = [];
    for (let record = batch.count - 1; record >= 0 && found.length < FOOTER_RECORDS; record--) {
      const isReadable = !has(verdicts.unreadable, record);
      if (isReadable && !verdicts.rules.some(({ failed }) => has(failed, record))) break;
      found.unshift({
        record: recordNumber(batch, record, recordsBefore),
        line: batch.line(record),
        cells: isReadable ? footerColumns.map((column) => batch.value(record, column)) : null,
      });
    }
    return found;
  }

  private cellsOf(findings: readonly Finding[], batch: Records, recordsBefore: number): FailingRecords {
    const { columns } = this.bound;
    const wanted =
      this.requested.records === 'samples' ? findings.filter((one) => this.takeSample(one)) : findings;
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
