import { FindingMaker } from '../engines/batch-findings.js';
import { Binder } from '../engines/binder.js';
import type { BoundRules } from '../engines/bound-rules.js';
import { Interpreter, needsWholeTable } from '../engines/interpreter/interpreter.js';
import { judgeRules } from '../engines/judge-rules.js';
import { type LoadedRules, requireRecordRules } from '../engines/program.js';
import { isTableLogic } from '../language/checks/whole-table.js';
import { Sandbox } from '../language/sandbox/sandbox.js';
import type { ValueKind } from '../model/check.js';
import { readClock } from '../model/clock.js';
import { EdqCheckError } from '../model/error.js';
import type { Finding } from '../model/finding.js';
import type { CheckerOptions } from '../model/options.js';
import { checkUses } from '../model/rule-set.js';
import type { Records } from '../sources/records.js';

/** Checks single records, for a service. Calls may overlap. */
export interface Checker {
  /** A missing or null value is blank. Other values are turned into text. */
  check(record: Readonly<Record<string, unknown>>): Promise<Finding[]>;
  /** Ends the process in which scripts run. */
  close(): Promise<void>;
}

export function openChecker(ruleSet: LoadedRules, options: CheckerOptions): Checker {
  requireRecordRules(ruleSet, 'createChecker');
  const binder = new Binder(ruleSet, options);
  const whole = checkUses(binder.rules).find(({ check }) => isTableLogic(check.logic));
  if (whole !== undefined) throw needsWholeTable(whole.check);
  const sandbox = new Sandbox(options.now ?? null);
  let closed = false;
  // Records mostly have the keys of the one before.
  let last: { shape: string; bound: BoundRules; maker: FindingMaker } | undefined;
  return {
    async check(record) {
      if (closed)
        throw new EdqCheckError('closed', 'This checker has been closed. Make another with createChecker.');
      if (Object(record) !== record || record instanceof Map)
        throw new TypeError('A record must be a plain object.');
      const names = Object.keys(record);
      const shape = JSON.stringify(names);
      if (last?.shape !== shape) {
        const bound = binder.bind(null, { columns: [...names, ...binder.missingFrom(names)] });
        last = { shape, bound, maker: new FindingMaker(bound) };
      }
      const { maker } = last;
      // A service outlives the day on which it started.
      const bound = { ...last.bound, clock: readClock(options.now) };
      const given = Object.values(record);
      const values = given.map(toText);
      const batch: Records = {
        count: 1,
        faults: new Map(),
        line: () => null,
        value: (_, column) => values[column] ?? '',
        kind: (_, column) => kindOf(given[column]),
      };
      const verdicts = await judgeRules(bound, batch, new Interpreter(bound, batch, sandbox));
      return maker.findingsFrom(batch, verdicts, 0, 0).map((finding) => ({ ...finding, record: null }));
    },
    close() {
      closed = true;
      return sandbox.close();
    },
  };
}

function kindOf(value: unknown): ValueKind {
  if (typeof value === 'boolean') return 'boolean';
  return typeof value === 'number' ? 'number' : value instanceof Date ? 'date' : 'text';
}

function toText(value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    return value.toISOString().replace('T00:00:00.000Z', '');
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof Date) return String(value);
  return value === null || value === undefined ? '' : JSON.stringify(value);
}
