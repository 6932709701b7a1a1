import type { ValueLogic, ValueTest } from '../../language/checks/check-type.js';
import { valueTest } from '../../language/checks/check-types.js';
import { isTableLogic } from '../../language/checks/whole-table.js';
import { type CompiledFormula, compileFormula } from '../../language/formula/compile.js';
import { SlowPatternError } from '../../language/patterns/pattern.js';
import type { Sandbox } from '../../language/sandbox/sandbox.js';
import { isBlank, trimBlanks } from '../../model/blank.js';
import type { Check, LogicOf, ValueKind } from '../../model/check.js';
import { columnFinder } from '../../model/columns.js';
import { EdqCheckError } from '../../model/error.js';
import { nameKey, quote } from '../../model/names.js';
import { toNfc } from '../../model/nfc.js';
import type { Records } from '../../sources/records.js';
import type { BoundRules } from '../bound-rules.js';
import { add, members, noRecords, type RecordSet } from '../record-set.js';
import { type BoundCheck, type CheckEvaluator, type CheckResult, NO_REASONS } from '../verdicts.js';

const compiledTests = new WeakMap<ValueLogic, ValueTest>();
const compiledFormulas = new WeakMap<LogicOf<'formula'>, CompiledFormula>();

/** Judges the values of one batch as strings. It takes any check and any record, and defines their meaning. */
export class Interpreter implements CheckEvaluator {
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

  judge(use: BoundCheck, among: RecordSet): CheckResult | Promise<CheckResult> {
    const { logic } = use.check;
    if (logic.kind === 'fail') return { passed: noRecords(this.batch.count), reasons: NO_REASONS };
    if (isTableLogic(logic) || logic.kind === 'external') throw needsWholeTable(use.check);
    const records = members(among);
    if (logic.kind === 'script') return this.runScript(use, logic.source, records);
    const passed = noRecords(this.batch.count);
    const reasons = new Map<number, string>();
    const verdictOn = logic.kind === 'formula' ? this.formulaJudge(use, logic) : this.valueJudge(use, logic);
    for (const record of records) {
      try {
        const verdict = verdictOn(record);
        if (verdict === true) add(passed, record);
        else if (verdict !== false) reasons.set(record, `the check ${quote(use.check.name)} gave ${verdict}`);
      } catch (error) {
        throw error instanceof SlowPatternError ? slowPattern(use.check, this.describe(record)) : error;
      }
    }
    return { passed, reasons };
  }

  private valueJudge(use: BoundCheck, logic: ValueLogic): (record: number) => boolean {
    const test = compiledTests.get(logic) ?? valueTest(logic);
    compiledTests.set(logic, test);
    return (record) => test(this.subject(use, record), this.kind(record, use.column), this.bound.clock);
  }

  private formulaJudge(use: BoundCheck, logic: LogicOf<'formula'>): (record: number) => boolean | string {
    const formula = compiledFormulas.get(logic) ?? compileFormula(logic.expression, logic.decimal);
    compiledFormulas.set(logic, formula);
    const uses = formula.tags.map((tag) =>
      tag === null ? use : { ...use, column: this.bound.attributes.get(nameKey(tag)) },
    );
    const inputs = {
      texts: uses.map(() => ''),
      kinds: uses.map((): ValueKind => 'text'),
      clock: this.bound.clock,
    };
    return (record) => {
      for (let index = 0; index < uses.length; index++) {
        inputs.texts[index] = this.subject(uses[index], record);
        inputs.kinds[index] = this.kind(record, uses[index].column);
      }
      return formula.verdict(inputs);
    };
  }

  private kind(record: number, column: number | undefined): ValueKind {
    return column === undefined ? 'text' : (this.batch.kind?.(record, column) ?? 'text');
  }

  private async runScript(use: BoundCheck, source: string, records: readonly number[]): Promise<CheckResult> {
    const passed = noRecords(this.batch.count);
    if (records.length === 0) return { passed, reasons: NO_REASONS };
    const { attributes, columns } = this.bound;
    const verdicts = await this.sandbox.run(use.check, source, {
      values: records.map((record) => this.subject(use, record)),
      rowNames: [...new Set([...columns, ...attributes.keys()])],
      rowValues: (name) => {
        const candidates = columnFinder(columns)(name);
        const column = attributes.get(nameKey(name)) ?? (candidates.length === 1 ? candidates[0] : undefined);
        return column === undefined ? undefined : records.map((record) => this.value(record, column));
      },
      describe: (index) => this.describe(records[index]),
    });
    records.forEach((record, index) => verdicts.passed[index] && add(passed, record));
    const prefix = `the script ${quote(use.check.name)} gave no verdict: `;
    return {
      passed,
      reasons: new Map([...verdicts.reasons].map(([index, why]) => [records[index], prefix + why])),
    };
  }

  private subject({ column, emptiesBlanks }: BoundCheck, record: number): string {
    const value = column === undefined ? '' : this.value(record, column);
    return emptiesBlanks && isBlank(value) ? '' : value;
  }

  private value(record: number, column: number): string {
    const values = (this.prepared[column] ??= new Array<string | undefined>(this.batch.count));
    return (values[record] ??= this.prepare(this.batch.value(record, column)));
  }

  private prepare(raw: string): string {
    const composed = toNfc(raw);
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
