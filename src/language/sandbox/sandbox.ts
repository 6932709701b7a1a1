import type { Check } from '../../model/check.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { counted, quote } from '../../model/names.js';
import { columnReply, packBatch, reasonFor, type Range, type ScriptInput } from './batch.js';
import type { Batch, Judged, ScriptFunction, Stopped } from './protocol.js';
import type { SandboxProcess } from './sandbox-process.js';
import { scriptFunction } from './script-function.js';

export type { ScriptInput };

interface ScriptVerdicts {
  /** 1 or 0 for each value. */
  readonly passed: Uint8Array;
  /** For each value on which the script threw or gave no verdict, a phrase that says so. */
  readonly reasons: ReadonlyMap<number, string>;
}

interface Script {
  readonly compiled: ScriptFunction;
  /** The names it has read from `row` so far. */
  readonly reads: Set<string>;
}

interface Job extends ScriptVerdicts {
  readonly check: Check;
  readonly script: Script;
  readonly input: ScriptInput;
  readonly reasons: Map<number, string>;
}

/** Runs script checks in a child process, which starts when it is first needed. */
export class Sandbox {
  private readonly scripts = new Map<string, Script>();
  private process: SandboxProcess | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  /** `now`, when given, is what `Date` takes for the present. */
  constructor(private readonly now: Date | null) {}

  /** `source` has passed `scriptFault`. `input` must stay unchanged until the promise settles. */
  run(check: Check, source: string, input: ScriptInput): Promise<ScriptVerdicts> {
    const verdicts = this.queue.then(async () => {
      const script = this.scripts.get(source) ?? { compiled: scriptFunction(source), reads: new Set() };
      this.scripts.set(source, script);
      const passed = new Uint8Array(input.values.length);
      const reasons = new Map<number, string>();
      const job = { check, script, input, passed, reasons };
      if (passed.length > 0) await this.judge(job, { start: 0, end: passed.length });
      return { passed, reasons };
    });
    this.queue = verdicts.catch(() => {});
    return verdicts;
  }

  /** Runs that are still under way reject. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.endProcess();
  }

  private async judge(job: Job, { start, end }: Range): Promise<void> {
    const batch = packBatch(job.input, { start, end }, job.script.reads);
    if (batch === undefined) {
      const middle = (start + end) >>> 1;
      await this.judge(job, { start, end: middle });
      return this.judge(job, { start: middle, end });
    }

    const outcome = await this.ask(job, { start, end }, batch);
    if (outcome.kind === 'judged') {
      job.passed.set(outcome.passed, start);
      for (const each of outcome.nonVerdicts) job.reasons.set(start + each[0], reasonFor(each));
      return;
    }

    await this.endProcess();
    const suspect = start + (outcome.index ?? 0);
    if (end - start === 1 || (outcome.limit === 'time' && outcome.index !== null)) {
      throw limitError(job.check, outcome.limit, job.input.describe(suspect));
    }
    // The limits are for one record, so a record is blamed only when it breaks one by itself.
    await this.judge(job, { start: suspect, end: suspect + 1 });
    for (let at = start; at < end; at++) await this.judge(job, { start: at, end: at + 1 });
  }

  private async ask({ script, input }: Job, range: Range, batch: Batch): Promise<Judged | Stopped> {
    this.process ??= await this.startProcess();
    const now = this.now?.getTime() ?? null;
    try {
      this.refuseWhenClosed();
      const outcome = await this.process.judge(
        { kind: 'judge', script: script.compiled, now, batch },
        (name) => {
          const reply = columnReply(input, range, name);
          if (typeof reply !== 'string') script.reads.add(name);
          return reply;
        },
      );
      this.refuseWhenClosed();
      return outcome;
    } catch (error) {
      await this.endProcess();
      throw error;
    }
  }

  private async startProcess(): Promise<SandboxProcess> {
    const { SandboxProcess } = await import('./sandbox-process.js');
    this.refuseWhenClosed();
    return new SandboxProcess();
  }

  private async endProcess(): Promise<void> {
    const ending = this.process?.kill();
    this.process = undefined;
    await ending;
  }

  private refuseWhenClosed(): void {
    if (this.isClosed) throw new Error('The sandbox has been closed.');
  }
}

function limitError({ name, place }: Check, limit: Stopped['limit'], record: string): EdqCheckError {
  const script = `The script of check ${quote(name)}${place === null ? '' : ` (${place})`}`;
  if (limit === 'time') {
    return new EdqCheckError(
      'script-timeout',
      `${script} ran out of time at ${record}: the limit is ${counted(LIMITS.scriptMilliseconds / 1000, 'second')} ` +
        'for each record. Look for a loop that never ends, or a pattern that is slow on this value.',
    );
  }
  return new EdqCheckError(
    'script-memory',
    `${script} ran out of memory at ${record}: the limit is ${LIMITS.scriptBytes / MIB} MiB. ` +
      'Look for a list or a text that grows without end.',
  );
}
