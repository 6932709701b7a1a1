import { type Finding, STRUCTURE } from '../model/finding.js';
import { nameKey } from '../model/names.js';
import type { MessagePart, Rule } from '../model/rule-set.js';
import type { Records } from '../tables/table.js';
import type { BoundRules } from './bound-rules.js';
import { noRecords, setOf } from './record-set.js';
import type { BatchVerdicts } from './verdicts.js';

/** A rule with its attribute and message tied to columns. In `message`, a number stands for that column's value. */
interface FindingForm {
  readonly rule: Rule;
  readonly column: number | undefined;
  readonly message: readonly (string | number)[];
}

/** Turns verdicts into findings. */
export class FindingMaker {
  private readonly forms: readonly FindingForm[];

  constructor(private readonly bound: BoundRules) {
    this.forms = bound.rules.map((rule) => {
      const column = rule.attribute === null ? undefined : bound.attributes.get(nameKey(rule.attribute));
      const bind = (part: MessagePart): string | number => {
        if (part.kind === 'text') return part.text;
        return part.kind === 'value'
          ? (column ?? '')
          : (bound.attributes.get(nameKey(part.tag)) ?? `{${part.tag}}`);
      };
      return { rule, column, message: rule.message.map(bind) };
    });
  }

  /** In order of record, then of rule. `recordsBefore` counts the records of earlier batches. */
  *findings(batch: Records, verdicts: BatchVerdicts, recordsBefore: number): Generator<Finding> {
    const unreadable = setOf(verdicts.unreadable.keys(), noRecords(batch.count));
    for (let word = 0; word < unreadable.length; word++) {
      const failing: number[] = [];
      let bits = unreadable[word];
      for (let rule = 0; rule < verdicts.rules.length; rule++) {
        const failed = verdicts.rules[rule].failed[word];
        if (failed !== 0) failing.push(rule);
        bits |= failed;
      }
      for (; bits !== 0; bits &= bits - 1) {
        const bit = bits & -bits;
        const record = word * 32 + 31 - Math.clz32(bit);
        if (unreadable[word] & bit) yield this.ofStructure(batch, verdicts, record, recordsBefore);
        for (const rule of failing) {
          if (verdicts.rules[rule].failed[word] & bit)
            yield this.ofRule(batch, verdicts, record, recordsBefore, rule);
        }
      }
    }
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
    for (const part of parts)
      message += typeof part === 'string' ? part : part === column ? value : batch.value(record, part);
    const { reasons } = verdicts.rules[index];
    if (reasons.size > 0 && reasons.has(record)) message += ` (${reasons.get(record)})`;
    return {
      input: this.bound.input,
      record: recordsBefore + record + 1,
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
      input: this.bound.input,
      record: recordsBefore + record + 1,
      line: batch.line(record),
      // The fields of a record that cannot be read may have slipped, so its key cannot be trusted.
      key: batch.faults.has(record) ? null : this.key(batch, record),
      ruleId: STRUCTURE,
      label: null,
      attribute: null,
      column: null,
      value: null,
      code: STRUCTURE,
      severity: STRUCTURE,
      message: verdicts.unreadable.get(record) ?? '',
    };
  }

  private key(batch: Records, record: number): Finding['key'] {
    const { keys } = this.bound;
    return keys.length === 0
      ? null
      : Object.fromEntries(keys.map(({ name, column }) => [name, batch.value(record, column)]));
  }
}
