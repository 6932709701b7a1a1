import { type Expression, tagsOf } from '../../model/expression.js';
import type { DecimalSign } from '../../model/check.js';
import { Decimal, parseDecimal } from '../values/decimal.js';
import { parseIsoMoment } from './date-value.js';
import { type Evaluate, type Inputs, once, type Operand } from './functions/definition.js';
import { functionCalled } from './functions/table.js';
import { asBoolean, ErrorValue, shown, toText, type Value } from './value.js';

export interface CompiledFormula {
  /** What the inputs must hold, in order. Null stands for the value that the check is applied to. */
  readonly tags: readonly (string | null)[];
  /** A string says why there is no verdict, in words that follow "the formula gave". */
  verdict(inputs: Inputs): boolean | string;
  text(inputs: Inputs): string;
}

export function compileFormula(expression: Expression, decimal: DecimalSign): CompiledFormula {
  const tags = tagsOf(expression);
  const { evaluate } = compile(expression, tags, decimal);
  return {
    tags,
    verdict(inputs) {
      const result = evaluate(inputs);
      if (typeof result === 'boolean') return result;
      if (result instanceof ErrorValue) return `${result.code}: ${result.reason}`;
      return asBoolean(result) ?? `${shown(result, decimal)} instead of TRUE or FALSE`;
    },
    text(inputs) {
      const result = evaluate(inputs);
      return result instanceof ErrorValue ? result.code : toText(result, decimal);
    },
  };
}

function compile(expression: Expression, tags: readonly (string | null)[], decimal: DecimalSign): Operand {
  switch (expression.kind) {
    case 'text':
      return literal(expression.text);
    case 'number':
      return literal(parseDecimal(expression.digits) ?? Decimal.ZERO);
    case 'boolean':
      return literal(expression.value);
    case 'attribute':
      return { evaluate: attribute(tags.indexOf(expression.tag), decimal), constant: false };
    case 'call': {
      const definition = functionCalled(expression.name);
      const operands = expression.arguments.map((part) => compile(part, tags, decimal));
      const evaluate = definition.compile(operands, decimal);
      const constant = !definition.readsClock && operands.every((operand) => operand.constant);
      return { evaluate: constant ? once(evaluate) : evaluate, constant };
    }
  }
}

function literal(value: Value): Operand {
  return { evaluate: () => value, constant: true };
}

/** A real number stays text, since zeros that its cell shows in front of it count for LEN and LEFT. */
function attribute(index: number, decimal: DecimalSign): Evaluate {
  return ({ texts, kinds }) => {
    const text = texts[index];
    const kind = kinds[index];
    if (kind === 'text') return text;
    if (kind === 'date') return parseIsoMoment(text) ?? text;
    return decimal === '.' ? text : text.replace('.', decimal);
  };
}
