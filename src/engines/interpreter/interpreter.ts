import { type ValueLogic, valueTest } from '../../checks/check-types.js';
import type { ValueTest } from '../../checks/check-type.js';
import { isBlank, trimBlanks } from '../../model/blank.js';
import type { Check } from '../../model/check.js';
import { EdqCheckError } from '../../model/error.js';
import { nameKey, quote } from '../../model/names.js';
import { SlowPatternError } from '../../patterns/pattern.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { columnFinder } from '../../tables/header.js';
import type { Records } from '../../tables/table.js';
import type { BoundRules } from '../bound-rules.js';
import { add, members, noRecords, type RecordSet } from '../record-set.js';
import { type Evidence, NO_REASONS, type Outcome, type Trial } from '../verdicts.js';

/** Text with no character from here on is already in form NFC. */
const MAY_COMPOSE = /[\u0300-\uffff]/;

const compiledTests = new WeakMap<ValueLogic, ValueTest>();

/** Judges the values of one batch as strings. It takes any check and any record, and defines their meaning. */
export class Interpreter implements Evidence {
  private readonly prepared: (string | undefined)[][] = [];

  constructor(
    private readonly bound: BoundRules,
    private readonly batch: Records,
    private readonly sandbox: Sandbox,
  ) {}

  blanks(column: number, among: RecordSet): RecordSet {
    const blanks = noRecords(this.batch.count);
    for (const record of members(among)) if (isBlank(this.value(record, column))) add(blanks, record);
    return blanks;
  }

  judge(trial: Trial, among: RecordSet): Outcome | Promise<Outcome> {
    const { logic } = trial.check;
    if (logic.kind === 'fail') return { passed: noRecords(this.batch.count), reasons: NO_REASONS };
    const records = members(among);
    if (logic.kind === 'script') return this.runScript(trial, logic.source, records);
    const test = compiledTests.get(logic) ?? valueTest(logic);
    compiledTests.set(logic, test);
    const passed = noRecords(this.batch.count);
    for (const record of records) {
      try {
        if (test(this.subject(trial, record))) add(passed, record);
      } catch (error) {
        throw error instanceof SlowPatternError ? slowPattern(trial.check, this.describe(record)) : error;
      }
    }
    return { passed, reasons: NO_REASONS };
  }

  private async runScript(trial: Trial, source: string, records: readonly number[]): Promise<Outcome> {
    const passed = noRecords(this.batch.count);
    if (records.length === 0) return { passed, reasons: NO_REASONS };
    const { attributes, columns } = this.bound;
    const verdicts = await this.sandbox.run(trial.check, source, {
      values: records.map((record) => this.subject(trial, record)),
      rowNames: [...new Set([...columns, ...attributes.keys()])],
      rowValues: (name) => {
        const candidates = columnFinder(columns)(name);
        const column = attributes.get(nameKey(name)) ?? (candidates.length === 1 ? candidates[0] : undefined);
        return column === undefined ? undefined : records.map((record) => this.value(record, column));
      },
      describe: (index) => this.describe(records[index]),
    });
    records.forEach((record, index) => verdicts.passed[index] && add(passed, record));
    const prefix = `the script ${quote(trial.check.name)} gave no verdict: `;
    return {
      passed,
      reasons: new Map([...verdicts.reasons].map(([index, why]) => [records[index], prefix + why])),
    };
  }

  private subject({ column, emptiesBlanks }: Trial, record: number): string {
    const value = column === undefined ? '' : this.value(record, column);
    return emptiesBlanks && isBlank(value) ? '' : value;
  }

  private value(record: number, column: number): string {
    const values = (this.prepared[column] ??= new Array<string | undefined>(this.batch.count));
    return (values[record] ??= this.prepare(this.batch.value(record, column)));
  }

  private prepare(raw: string): string {
    const composed = MAY_COMPOSE.test(raw) ? raw.normalize('NFC') : raw;
    const value = this.bound.trim ? trimBlanks(composed) : composed;
    return this.bound.nulls.includes(value) ? '' : value;
  }

  private describe(record: number): string {
    const line = this.batch.line(record);
    return line === null ? 'the record' : `${this.bound.input}:${line}`;
  }
}

function slowPattern({ name, place }: Check, record: string): EdqCheckError {
  return new EdqCheckError(
    'pattern-too-slow',
    `The pattern of the check ${quote(name)} (${place}) reached its time limit on ${record}. ` +
      'Write it without look-around or back-references, or without a repeat inside a repeat.',
  );
}
