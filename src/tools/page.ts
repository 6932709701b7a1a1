import type { Rule } from '../model/rule-set.js';
import { WIDTH } from '../outputs/terminal/rule-table.js';
import { type Paint, wrap } from '../outputs/terminal/terminal-text.js';

export type Style = Parameters<Paint>[0];

const DEEPEST_INDENT = 32;

/** Terminal text that fits the width and in which users' text is inert. */
export class Page {
  private readonly lines: string[] = [];

  constructor(private readonly paint: Paint) {}

  text(indent: number, text: string, style?: Style): void {
    const margin = ' '.repeat(Math.min(indent, DEEPEST_INDENT));
    for (const line of wrap(text, WIDTH - margin.length))
      this.lines.push(margin + (style === undefined ? line : this.paint(style, line)));
  }

  /** The label is our own text. Further lines hang under the first word after it. */
  labelled(indent: number, label: string, style: Style, text: string): void {
    const margin = ' '.repeat(Math.min(indent, DEEPEST_INDENT));
    const hanging = margin + ' '.repeat(label.length + 1);
    wrap(text, WIDTH - hanging.length).forEach((line, index) =>
      this.lines.push(index === 0 ? `${margin}${this.paint(style, label)} ${line}` : hanging + line),
    );
  }

  /** The last line of a command that passes or fails. */
  verdict(passed: boolean, text: string): void {
    this.gap();
    this.labelled(0, passed ? 'PASSED ' : 'FAILED ', passed ? 'green' : 'red', text);
  }

  gap(): void {
    if (this.lines.length > 0 && this.lines.at(-1) !== '') this.lines.push('');
  }

  toString(): string {
    return `${this.lines.join('\n').trimEnd()}\n`;
  }
}

export function ruleTitle({ id, label }: Pick<Rule, 'id' | 'label'>): string {
  return `Rule ${id}${label === null || label === id ? '' : `: ${label}`}`;
}
