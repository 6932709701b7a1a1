import type { LogicOf } from '../../../model/check.js';
import type { Expression } from '../../../model/expression.js';
import { ISO_DAY, NOT_ASCII, plainNumber, shortCircuit, type Subject, UNSURE, when } from './sure-sql.js';

/** SQL repeats each part of AND, OR and IF, so it doubles with every level. */
const MOST_LEVELS = 12;
const MOST_CHARACTERS = 20_000;

/** Together they fit 64 bits, which are far quicker to read than more. */
const [DIGITS, PLACES] = [12, 6];

/** SQL for a value in each form that it may have. A number or day is NULL unless the value plainly is one. */
interface Operand {
  readonly text?: string;
  readonly blank?: string;
  readonly number?: string;
  readonly day?: string;
}

const ORDERINGS: Readonly<Record<string, string>> = {
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
  'boomi:LESS_THAN': '<',
  'boomi:LESS_OR_EQUAL': '<=',
  'boomi:GREATER_THAN': '>',
  'boomi:GREATER_OR_EQUAL': '>=',
};

const TEXT_TESTS: Readonly<Record<string, (...texts: string[]) => string>> = {
  EXACT: (left, right) => `${left} = ${right}`,
  'boomi:EQUAL': (left, right) => `${left} = ${right}`,
  'boomi:NOT_EQUAL': (left, right) => `${left} <> ${right}`,
  'boomi:CONTAINS': (left, right) => `instr(${left}, ${right}) > 0`,
  'boomi:NOT_CONTAINS': (left, right) => `instr(${left}, ${right}) = 0`,
  'boomi:STARTS_WITH': (left, right) => `instr(${left}, ${right}) = 1`,
  'boomi:IS_EMPTY': (text) => `${text} = ''`,
  'boomi:IS_NOT_EMPTY': (text) => `${text} <> ''`,
};

/** The verdict of a formula. It is NULL for any function or value whose meaning only the interpreter knows. */
export function formulaSql({ expression, decimal }: LogicOf<'formula'>, subject: Subject): string {
  // A real number has a point whatever the decimal sign is.
  if (subject.hasKinds && decimal !== '.') return UNSURE;
  return new FormulaCompiler(subject, decimal).truth(expression, 0);
}

class FormulaCompiler {
  constructor(
    private readonly subject: Subject,
    private readonly decimal: string,
  ) {}

  truth(expression: Expression, level: number): string {
    if (expression.kind === 'boolean') return expression.value ? 'TRUE' : 'FALSE';
    if (expression.kind !== 'call' || level > MOST_LEVELS) return UNSURE;
    const sql = this.call(expression.name, expression.arguments, level);
    return sql === undefined || sql.length > MOST_CHARACTERS ? UNSURE : `(${sql})`;
  }

  private call(name: string, parts: readonly Expression[], level: number): string | undefined {
    if (['AND', 'OR', 'NOT', 'IF'].includes(name)) {
      const truths = parts.map((part) => this.truth(part, level + 1));
      const [test, then, otherwise = 'FALSE'] = truths;
      if (name === 'NOT') return `NOT ${test}`;
      if (name === 'IF') return `CASE WHEN ${test} THEN ${then} WHEN NOT ${test} THEN ${otherwise} END`;
      return shortCircuit(name === 'AND' ? 'and' : 'or', truths);
    }
    const operands = parts.map((part) => this.operand(part));
    const [left, right] = operands;
    if (name === 'ISBLANK') return left.blank;
    if (name === '=' || name === '<>')
      return firstSure([...measured(left, name, right), ...this.asWords(left, name, right)]);
    if (Object.hasOwn(ORDERINGS, name)) return firstSure(measured(left, ORDERINGS[name], right));
    const texts = operands.flatMap(({ text }) => text ?? []);
    return Object.hasOwn(TEXT_TESTS, name) && texts.length === parts.length
      ? TEXT_TESTS[name](...texts)
      : undefined;
  }

  /** What is empty or starts with a letter is no number or date, and can equal only other text. */
  private asWords({ text: left }: Operand, sign: string, { text: right }: Operand): string[] {
    if (left === undefined || right === undefined) return [];
    const { dialect } = this.subject;
    const isWord = (text: string): string => dialect.finds(text, '\\A(?:[A-Za-z]|\\z)');
    const isSure = `(${isWord(right)} OR ${isWord(left)}) AND NOT ${dialect.finds(`concat(${left}, ${right})`, NOT_ASCII)}`;
    return [when(isSure, `lower(${left}) ${sign} lower(${right})`)];
  }

  private operand(expression: Expression): Operand {
    const { dialect, clock } = this.subject;
    if (expression.kind === 'attribute') {
      const { value, blank } = expression.tag === null ? this.subject : this.subject.other(expression.tag);
      const isNumber = dialect.finds(value, `\\A${plainNumber(this.decimal, DIGITS, PLACES)}\\z`);
      return {
        text: value,
        blank,
        number: when(isNumber, asNumber(`replace(${value}, ',', '.')`)),
        day: when(dialect.finds(value, `\\A${ISO_DAY}\\z`), asDay(value)),
      };
    }
    if (expression.kind === 'number') return { number: fixedNumber(expression.digits, '.') };
    if (expression.kind === 'text') {
      const text = dialect.text(expression.text);
      const day = RegExp(`^${ISO_DAY}$`).test(expression.text) ? asDay(text) : undefined;
      return { text, day, number: fixedNumber(expression.text, this.decimal) };
    }
    if (expression.kind === 'boolean') return {};
    if (expression.name === 'TODAY') return { day: asDay(dialect.text(clock.today)) };
    if (expression.name !== 'LEN' && expression.name !== 'unary -') return {};
    const { text, number } = this.operand(expression.arguments[0]);
    return { number: expression.name === 'LEN' ? text && `length(${text})` : number && `(- ${number})` };
  }
}

const asNumber = (text: string): string => `TRY_CAST(${text} AS DECIMAL(${DIGITS + PLACES}, ${PLACES}))`;
const asDay = (text: string): string => `TRY_CAST(${text} AS DATE)`;

function fixedNumber(text: string, sign: string): string | undefined {
  const isPlain = RegExp(`^${plainNumber(sign, DIGITS, PLACES)}$`).test(text);
  return isPlain ? asNumber(`'${text.replace(',', '.')}'`) : undefined;
}

function measured(left: Operand, sign: string, right: Operand): string[] {
  return (['number', 'day'] as const).flatMap((form) =>
    left[form] && right[form] ? `${left[form]} ${sign} ${right[form]}` : [],
  );
}

function firstSure(verdicts: readonly string[]): string | undefined {
  return verdicts.length < 2 ? verdicts.at(0) : `coalesce(${verdicts.join(', ')})`;
}
