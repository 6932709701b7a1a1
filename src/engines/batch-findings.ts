import { compileFormula } from '../language/formula/compile.js';
import { SlowPatternError } from '../language/patterns/pattern.js';
import { EdqCheckError } from '../model/error.js';
import type { Expression } from '../model/expression.js';
import { type Finding, STRUCTURE_FINDING } from '../model/finding.js';
import { nameKey } from '../model/names.js';
import type { MessagePart, Rule } from '../model/rule-set.js';
import { recordNumber, type Records } from '../sources/records.js';
import type { BoundRules } from './bound-rules.js';
import { RECORDS_PER_WORD } from './record-set.js';
import type { BatchVerdicts } from './verdicts.js';

type Filler = (batch: Records, record: number) => string;

/** A rule with its attribute and message tied to columns. In `message`, a number stands for that column's value. */
interface FindingForm {
  readonly rule: Rule;
  readonly column: number | undefined;
  readonly message: readonly (string | number | Filler)[];
}

/** Turns verdicts into findings. */
export class FindingMaker {
  private readonly forms: readonly FindingForm[];

  constructor(private readonly bound: BoundRules) {
    this.forms = bound.rules.map((rule) => {
      const column = rule.attribute === null ? undefined : bound.attributes.get(nameKey(rule.attribute));
      const bind = (part: MessagePart): string | number | Filler => {
        if (part.kind === 'expression') return filler(part.expression, rule, bound);
        if (part.kind === 'text') return part.text;
        return part.kind === 'value'
          ? (column ?? '')
          : (bound.attributes.get(nameKey(part.tag)) ?? `{${part.tag}}`);
      };
      return { rule, column, message: rule.message.map(bind) };
    });
  }

  /**
   * The findings of the 32 records from `first`, a multiple of 32, in order of record and then of rule.
   * `recordsBefore` counts the records of earlier batches.
   */
  findingsFrom(batch: Records, verdicts: BatchVerdicts, recordsBefore: number, first: number): Finding[] {
    const word = first / RECORDS_PER_WORD;
    const failing: number[] = [];
    let bits = verdicts.unreadable[word];
    for (let rule = 0; rule < verdicts.rules.length; rule++) {
      const failed = verdicts.rules[rule].failed[word];
      if (failed !== 0) failing.push(rule);
      bits |= failed;
    }
    const findings: Finding[] = [];
    for (; bits !== 0; bits &= (bits - 1) | 0) {
      const bit = bits & ((0 - bits) | 0);
      const record = first + 31 - Math.clz32(bit);
      if (verdicts.unreadable[word] & bit)
        findings.push(this.ofStructure(batch, verdicts, record, recordsBefore));
      for (const rule of failing) {
        if (verdicts.rules[rule].failed[word] & bit)
          findings.push(this.ofRule(batch, verdicts, record, recordsBefore, rule));
      }
    }
    return findings;
  }

  ofRule(
    batch: Records,
    verdicts: BatchVerdicts,
    record: number,
    recordsBefore: number,
    index: number,
  ): Finding {
    const { rule, column, message: parts } = this.forms[index];
    const value = column === undefined ? null : batch.value(record, column);
    let message = '';
    for (const part of parts) {
      if (typeof part === 'number') message += part === column ? value : batch.value(record, part);
      else message += typeof part === 'string' ? part : part(batch, record);
    }
    const { reasons } = verdicts.rules[index];
    if (reasons.size > 0 && reasons.has(record)) message += ` (${reasons.get(record)})`;
    return {
      input: this.bound.input,
      record: recordNumber(batch, record, recordsBefore),
      line: batch.line(record),
      key: this.key(batch, record),
      ruleId: rule.id,
      label: rule.label,
      attribute: rule.attribute,
      column: column === undefined ? null : this.bound.columns[column],
      value,
      code: rule.code,
      severity: rule.severity,
      message,
    };
  }

  ofStructure(batch: Records, verdicts: BatchVerdicts, record: number, recordsBefore: number): Finding {
    return {
      ...STRUCTURE_FINDING,
      input: this.bound.input,
      record: recordNumber(batch, record, recordsBefore),
      line: batch.line(record),
      // The fields of a record that cannot be read may have slipped, so its key cannot be trusted.
      key: batch.faults.has(record) ? null : this.key(batch, record),
      message: verdicts.faults.get(record) ?? '',
    };
  }

  private key(batch: Records, record: number): Finding['key'] {
    const { keys } = this.bound;
    return keys.length === 0
      ? null
      : Object.fromEntries(keys.map(({ name, column }) => [name, batch.value(record, column)]));
  }
}

function filler(expression: Expression, rule: Rule, { attributes, clock }: BoundRules): Filler {
  const formula = compileFormula(expression, '.');
  const columns = formula.tags.map((tag) => attributes.get(nameKey(tag ?? '')));
  const kinds = columns.map(() => 'text' as const);
  return (batch, record) => {
    const texts = columns.map((column) => (column === undefined ? '' : batch.value(record, column)));
    try {
      return formula.text({ texts, kinds, clock });
    } catch (error) {
      if (!(error instanceof SlowPatternError)) throw error;
      throw new EdqCheckError(
        'pattern-too-slow',
        `The message of the rule at ${rule.place} cannot be made. ${error.message}`,
      );
    }
  };
}
