import { type ValueLogic, valueTest } from '../../checks/check-types.js';
import type { ValueTest } from '../../checks/check-type.js';
import { isTableLogic } from '../../checks/whole-table.js';
import { type CompiledFormula, compileFormula } from '../../formula/compile.js';
import { isBlank, trimBlanks } from '../../model/blank.js';
import type { Check, LogicOf } from '../../model/check.js';
import { EdqCheckError } from '../../model/error.js';
import { nameKey, quote } from '../../model/names.js';
import type { ValueKind } from '../../model/value-kind.js';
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
const compiledFormulas = new WeakMap<LogicOf<'formula'>, CompiledFormula>();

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
    if (isTableLogic(logic) || logic.kind === 'pipeline') throw needsWholeTable(trial.check);
    const records = members(among);
    if (logic.kind === 'script') return this.runScript(trial, logic.source, records);
    const passed = noRecords(this.batch.count);
    const reasons = new Map<number, string>();
    const verdictOn =
      logic.kind === 'formula' ? this.formulaJudge(trial, logic) : this.valueJudge(trial, logic);
    for (const record of records) {
      try {
        const verdict = verdictOn(record);
        if (verdict === true) add(passed, record);
        else if (verdict !== false)
          reasons.set(record, `the check ${quote(trial.check.name)} gave ${verdict}`);
      } catch (error) {
        throw error instanceof SlowPatternError ? slowPattern(trial.check, this.describe(record)) : error;
      }
    }
    return { passed, reasons };
  }

  private valueJudge(trial: Trial, logic: ValueLogic): (record: number) => boolean {
    const test = compiledTests.get(logic) ?? valueTest(logic);
    compiledTests.set(logic, test);
    return (record) => test(this.subject(trial, record), this.kind(record, trial.column), this.bound.clock);
  }

  private formulaJudge(trial: Trial, logic: LogicOf<'formula'>): (record: number) => boolean | string {
    const formula = compiledFormulas.get(logic) ?? compileFormula(logic.expression, logic.decimal);
    compiledFormulas.set(logic, formula);
    const trials = formula.tags.map((tag) =>
      tag === null ? trial : { ...trial, column: this.bound.attributes.get(nameKey(tag)) },
    );
    const inputs = {
      texts: trials.map(() => ''),
      kinds: trials.map((): ValueKind => 'text'),
      clock: this.bound.clock,
    };
    return (record) => {
      for (let index = 0; index < trials.length; index++) {
        inputs.texts[index] = this.subject(trials[index], record);
        inputs.kinds[index] = this.kind(record, trials[index].column);
      }
      return formula.verdict(inputs);
    };
  }

  private kind(record: number, column: number | undefined): ValueKind {
    return column === undefined ? 'text' : (this.batch.kind?.(record, column) ?? 'text');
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

export function needsWholeTable({ name, place }: Check): EdqCheckError {
  const message = `The check ${quote(name)} (${place}) needs a whole table, so it cannot judge a single record. Leave its rules out.`;
  return new EdqCheckError('needs-whole-table', message);
}
