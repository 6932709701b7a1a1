import type { LoadedRules } from '../../engines/program.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import type { Finding } from '../../model/finding.js';
import { nameKey } from '../../model/names.js';
import type { CheckOptions } from '../../model/options.js';
import { sourcesFor } from '../../run/run-check.js';
import type { Both } from './check-changes.js';
import { FailingRecords } from './failing-records.js';

const EXAMPLES = 10;

export interface RecordChange {
  /** The findings of rules that the record did not fail before, and of those that it no longer fails. */
  readonly gained: readonly Finding[];
  readonly lost: readonly Finding[];
}

interface Group {
  count: number;
  readonly examples: RecordChange[];
}

/** Counts and the first few records, so its size does not depend on the data. */
export class VerdictChanges {
  records = 0;
  readonly invalid = [0, 0];
  readonly groups: Readonly<Record<'invalid' | 'valid' | 'same', Group>> = {
    invalid: { count: 0, examples: [] },
    valid: { count: 0, examples: [] },
    same: { count: 0, examples: [] },
  };
  /** By rule id. */
  readonly byRule = new Map<string, { gained: number; lost: number }>();
  readonly warnings: Diagnostic[] = [];
  private readonly ofNoRecord = new Map<string, number[]>();
  private readonly informational: readonly ReadonlySet<string>[];

  constructor(private readonly ruleSets: Both<LoadedRules>) {
    this.informational = ruleSets.map(
      ({ rules }) => new Set(rules.filter((rule) => rule.informational).map(({ id }) => id)),
    );
  }

  /** The rules whose findings that belong to no record differ in number: before, and now. */
  get wholeTable(): [string, number[]][] {
    return [...this.ofNoRecord].filter(([, [before, now]]) => before !== now);
  }

  get any(): boolean {
    return this.wholeTable.length > 0 || Object.values(this.groups).some(({ count }) => count > 0);
  }

  async check(paths: readonly string[], options: CheckOptions): Promise<void> {
    const several = this.ruleSets.find(({ program }) => (program.entities?.length ?? 0) > 1);
    if (several !== undefined) {
      const message = `diff cannot pair the records of ${several.name}, which has several datasets. Leave the data out to compare the rules.`;
      throw new EdqCheckError('bad-option', message);
    }
    const { sources, warnings } = sourcesFor(this.ruleSets[1], paths);
    this.warnings.push(...warnings);
    const names = sources.map(({ name }) => name);
    for (const name of names) await this.checkFile(name, names, options);
  }

  /** Both runs give their records in order, so they are read side by side. */
  private async checkFile(path: string, all: readonly string[], options: CheckOptions): Promise<void> {
    // Rules over tables may look values up in any of the other files.
    const runs = this.ruleSets.map(
      (ruleSet) => new FailingRecords(ruleSet, path, ruleSet.program.scope === 'run' ? all : [path], options),
    );
    try {
      let [old, now] = [await runs[0].next(), await runs[1].next()];
      while (old.length + now.length > 0) {
        const [before, after] = [old, now].map((findings) => findings.at(0)?.record ?? Infinity);
        this.add([before <= after ? old : [], after <= before ? now : []]);
        if (before <= after) old = await runs[0].next();
        if (after <= before) now = await runs[1].next();
      }
    } finally {
      for (const run of runs) await run.close();
    }
    runs.forEach(({ ofNoRecord }, side) => {
      for (const [id, count] of ofNoRecord) {
        const counts = this.ofNoRecord.get(id) ?? [0, 0];
        this.ofNoRecord.set(id, counts.with(side, counts[side] + count));
      }
    });
    const inputs = runs.map(({ summary }) => summary?.inputs.find(({ name }) => name === path));
    this.records += (inputs[1] ?? inputs[0])?.records ?? 0;
    this.warnings.push(...(runs[1].summary?.warnings ?? []));
    inputs.forEach((input, side) => (this.invalid[side] += input?.invalid ?? 0));
  }

  private add(findings: Both<readonly Finding[]>): void {
    const [lost, gained] = findings.map((own, side) => {
      const others = new Set(findings[1 - side].map(({ ruleId }) => nameKey(ruleId)));
      return own.filter(({ ruleId }) => !others.has(nameKey(ruleId)));
    });
    const [wasInvalid, isInvalid] = findings.map((own, side) =>
      own.some(
        (finding) =>
          this.ruleSets[side].program.invalidates?.(finding) ?? !this.informational[side].has(finding.ruleId),
      ),
    );
    if (wasInvalid === isInvalid && lost.length + gained.length === 0) return;
    for (const { ruleId } of gained) this.countsOf(ruleId).gained++;
    for (const { ruleId } of lost) this.countsOf(ruleId).lost++;
    const group = this.groups[wasInvalid === isInvalid ? 'same' : isInvalid ? 'invalid' : 'valid'];
    if (group.count++ >= EXAMPLES) return;
    // With the same findings on both sides, it is their severity that has turned the verdict.
    const turned = isInvalid ? { gained: findings[1], lost } : { gained, lost: findings[0] };
    group.examples.push(lost.length + gained.length > 0 ? { gained, lost } : turned);
  }

  private countsOf(ruleId: string): { gained: number; lost: number } {
    const counts = this.byRule.get(ruleId) ?? { gained: 0, lost: 0 };
    this.byRule.set(ruleId, counts);
    return counts;
  }
}
