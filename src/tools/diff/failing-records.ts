import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import type { LoadedRules } from '../../engines/program.js';
import type { Finding } from '../../model/finding.js';
import type { CheckOptions } from '../../model/options.js';
import type { Summary } from '../../model/summary.js';
import { runCheck } from '../../run/run-check.js';

const MOST_WAITING_FINDINGS = 2048;

/** A run whose findings are taken one record at a time. It pauses while too many are waiting. */
export class FailingRecords {
  /** Set once `next` has given nothing. */
  summary: Summary | undefined;
  /** How many findings of each rule belong to no record. */
  readonly ofNoRecord = new Map<string, number>();
  private readonly waiting = new PassThrough({ objectMode: true, highWaterMark: MOST_WAITING_FINDINGS });
  private readonly findings = this.waiting[Symbol.asyncIterator]() as AsyncIterator<Finding, undefined>;
  private readonly stopper = new AbortController();
  private readonly ended: Promise<void>;
  private failure: { error: unknown } | undefined;
  private ahead: Finding | undefined;

  /** Gives the findings of `input` alone, which is one of the `paths`. */
  constructor(ruleSet: LoadedRules, input: string, paths: readonly string[], options: CheckOptions) {
    const { signal } = this.stopper;
    const onFinding = (finding: Finding): unknown => {
      if (finding.record !== null)
        return (
          finding.input !== input || this.waiting.write(finding) || once(this.waiting, 'drain', { signal })
        );
      // Every run over these paths gives them, so only one counts them.
      return (
        input === paths[0] &&
        this.ofNoRecord.set(finding.ruleId, (this.ofNoRecord.get(finding.ruleId) ?? 0) + 1)
      );
    };
    this.ended = runCheck(ruleSet, paths, { ...options, signal, onFinding })
      .then((summary) => void (this.summary = summary))
      .catch((error: unknown) => void (this.failure = { error }))
      .finally(() => this.waiting.end());
  }

  /** The findings of the next record that has any; none at the end. */
  async next(): Promise<Finding[]> {
    const findings: Finding[] = [];
    this.ahead ??= await this.take();
    while (this.ahead !== undefined && this.ahead.record === (findings.at(0) ?? this.ahead).record) {
      findings.push(this.ahead);
      this.ahead = await this.take();
    }
    return findings;
  }

  async close(): Promise<void> {
    this.stopper.abort();
    await this.ended;
  }

  private async take(): Promise<Finding | undefined> {
    const { value } = await this.findings.next();
    if (value === undefined && this.failure) throw this.failure.error;
    return value;
  }
}
