import { otherTags } from '../language/checks/check-types.js';
import { isUnwritten } from '../language/formula/condition-words.js';
import { isBlank } from '../model/blank.js';
import type { Check } from '../model/check.js';
import { columnOfTag } from '../model/expression.js';
import { nameKey, quote } from '../model/names.js';
import { checkInFull, conditionMeaning } from '../outputs/meaning.js';
import { describeList, type ListAsRead } from './lists-as-read.js';
import type { Page, Style } from './page.js';
import type { Answer, ConditionStep, Trace } from './trace.js';

const OPERATORS = { and: ' needs all of:', or: ' needs one of:', not: ' is the opposite of:' } as const;
const LABEL_WIDTH = 7;

type Label = readonly [text: string, style: Style];

const LABELS: Readonly<Record<'check' | 'condition', { yes: Label; no: Label }>> = {
  check: { yes: ['passed', 'green'], no: ['failed', 'red'] },
  condition: { yes: ['true', 'green'], no: ['false', 'yellow'] },
};

/** Writes the way through a rule: its condition, its checks and how it ended. */
export class TraceWriter {
  constructor(
    private readonly page: Page,
    private readonly trace: Trace,
    private readonly lists: readonly ListAsRead[],
  ) {}

  write(indent: number): void {
    const { gate, checks, rule, message, verdict } = this.trace;
    if (gate?.answer) this.condition(indent, gate, 'Condition ');
    for (const { check, answer } of checks) {
      const subject =
        rule.attribute === null || isUnwritten(check) ? 'the record' : columnOfTag(rule.attribute);
      const name = check.name === rule.id ? 'Check' : `Check ${quote(check.name)}`;
      if (answer === undefined) {
        if (verdict !== 'skip') this.step(indent, answer, 'check', `${name}, as ${this.whyNotRun()}`);
        continue;
      }
      const meaning = checkInFull(check, (tag) => this.columnName(tag));
      this.step(indent, answer, 'check', `${name}: ${subject} ${meaning}`);
      this.details(indent, check, rule.attribute, answer);
    }
    if (verdict === 'skip') this.page.text(indent, this.whySkipped());
    if (message !== undefined) this.page.labelled(indent, 'Finding', 'bold', message || '(no message)');
  }

  private condition(indent: number, { condition, parts, answer }: ConditionStep, noun = ''): void {
    const step = (text: string): void => this.step(indent, answer, 'condition', text);
    if (condition.kind === 'check') {
      const { check, attribute } = condition;
      const name = check.name.startsWith('=') ? '' : `${quote(check.name)}: `;
      step(`${noun}${name}${conditionMeaning(condition)}`);
      if (answer) this.details(indent, check, attribute, answer);
      return;
    }
    const title = noun + quote(condition.name);
    const [only] = parts.map((part) => part.condition);
    if (answer === undefined) {
      step(`${title}, as the answer was already known`);
    } else if (parts.length === 0) {
      step(`${title}, as above`);
    } else if (parts.length === 1 && condition.kind !== 'not' && only.kind === 'check') {
      step(`${title}: ${conditionMeaning(only)}`);
      this.details(indent, only.check, only.attribute, answer);
    } else {
      step(title + OPERATORS[condition.kind]);
      for (const part of parts) this.condition(indent + 2, part);
    }
  }

  private step(indent: number, answer: Answer, of: keyof typeof LABELS, text: string): void {
    let label: Label = ['not run', 'dim'];
    if (answer?.reason !== undefined) label = ['error', 'red'];
    else if (answer) label = answer.passed ? LABELS[of].yes : LABELS[of].no;
    this.page.labelled(indent, label[0].padEnd(LABEL_WIDTH), label[1], text);
  }

  private details(indent: number, check: Check, attribute: string | null, answer: Answer): void {
    const under = indent + LABEL_WIDTH + 1;
    const tags = new Set([...(attribute === null ? [] : [attribute]), ...otherTags(check.logic)]);
    if (tags.size > 0) this.page.text(under, [...tags].map((tag) => this.value(tag)).join(', '));
    if (answer?.reason !== undefined) this.page.text(under, `Here ${answer.reason}`);
    for (const list of this.lists)
      if (list.check === check.place) this.page.text(under, `List of ${describeList(list)}`, 'dim');
  }

  private columnName(tag: string): string {
    const { bound } = this.trace.record;
    const column = bound.attributes.get(nameKey(tag));
    return column === undefined ? columnOfTag(tag) : bound.columns[column];
  }

  private value(tag: string): string {
    const { bound, batch } = this.trace.record;
    const column = bound.attributes.get(nameKey(tag));
    const value = column === undefined ? '' : batch.value(0, column);
    const blank = isBlank(value) || bound.nulls.includes(value);
    return `${this.columnName(tag)} = ${quote(value)}${blank ? ' (blank)' : ''}`;
  }

  private whyNotRun(): string {
    const { gate, checks } = this.trace;
    if (gate?.answer?.reason !== undefined) return 'the condition gave no answer';
    return checks.some(({ answer }) => answer?.passed === false)
      ? 'another check failed'
      : 'the value is blank';
  }

  private whySkipped(): string {
    const { gate, blank, rule, record } = this.trace;
    if (gate?.answer?.passed === false) return 'Skipped because its condition is false.';
    if (blank && rule.attribute === null) return 'Skipped because the attributes that it checks are blank.';
    if (blank && rule.attribute !== null)
      return `Skipped because ${this.value(rule.attribute)}, and none of its checks judges a blank. To require a value, add a Population Check.`;
    const column = record.bound.columns[record.bound.ruleIds?.column ?? 0];
    return `Skipped because the column ${quote(column)} does not list this rule.`;
  }
}
