import { javaPattern } from '../../spark/spark-dialect.js';
import { bracketed, Call } from '../call.js';

/** A call whose templates are in Spark's SQL, which itself works out a repeated value once. */
export class SparkCall extends Call {
  override fill(template: string, values: readonly string[]): string {
    const filled = template.replace(/\$(\d+|OVER)/g, (_, name: string) =>
      name === 'OVER' ? this.over : bracketed(values[Number(name) - 1]),
    );
    return this.writer.bounded(`(${filled})`);
  }
}

/** The second argument, a pattern in RE2's syntax, as a literal for Java. */
export function patternOf(call: Call, around = (pattern: string): string => pattern): string {
  return call.writer.dialect.text(javaPattern(around(call.requiredLiteral(1, 'pattern'))));
}

/** The third argument, in which RE2 writes a group as `\1`, as a literal for Java. */
export function replacementOf(call: Call, shift = 0): string {
  return call
    .requiredLiteral(2, 'replacement')
    .replace(/\\(\d)|\\\\|[$\\]/g, (part, group?: string) =>
      group === undefined ? `\\${part[0]}` : `$${Number(group) + shift}\\E`,
    )
    .replace(/(\$\d+)\\E(\d?)/g, (_, group: string, digit: string) => group + (digit && `\\${digit}`));
}
