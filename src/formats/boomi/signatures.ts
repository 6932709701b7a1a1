import { quote } from '../../model/names.js';
import { patternFault } from '../../language/patterns/pattern.js';
import { compileDateFormat } from '../../language/values/date-format.js';
import { parseDecimal } from '../../language/values/decimal.js';
import { compileNumberFormat } from '../../language/values/number-format.js';

interface Parameter {
  /** The usual name first. */
  readonly names: readonly string[];
  /** Whether it may be left out, and is then empty. */
  readonly optional?: boolean;
  /** What is wrong with a value that is fixed in the rules, so would fail every record. */
  readonly fault?: (value: string) => string | undefined;
}

export function countFault(value: string): string | undefined {
  return /^\s*\d+\s*$/.test(value) ? undefined : `It is ${quote(value)}. Give a whole number, such as 4.`;
}

function numberFault(value: string): string | undefined {
  return parseDecimal(value) ? undefined : `It is ${quote(value)}. Give a number, such as 2.5.`;
}

function masks(compile: (mask: string) => object | string): Parameter[] {
  const fault = (mask: string): string | undefined => {
    const format = compile(mask);
    return typeof format === 'string' ? format : undefined;
  };
  return ['Input Mask', 'Output Mask'].map((name) => ({ names: [name], fault }));
}

const ORIGINAL: Parameter = { names: ['Original String'] };
const LENGTH: Parameter = { names: ['Fix to Length'], fault: countFault };
const VALUE: Parameter = { names: ['Value', 'Original String'], fault: numberFault };

const arithmetic = (verb: string): Parameter[] => [
  VALUE,
  { names: [`Value to ${verb}`], fault: numberFault },
];

/** The inputs of each function, in the order of its arguments. StringConcat takes any. */
export const SIGNATURES: Readonly<Record<string, readonly Parameter[]>> = {
  LeftTrim: [ORIGINAL, LENGTH],
  RightTrim: [ORIGINAL, LENGTH],
  WhiteSpaceTrim: [ORIGINAL],
  StringToLower: [ORIGINAL],
  StringToUpper: [ORIGINAL],
  StringAppend: [ORIGINAL, LENGTH, { names: ['Char to Append'] }],
  StringPrepend: [ORIGINAL, LENGTH, { names: ['Char to Prepend'] }],
  StringConcat: [],
  StringReplace: [
    ORIGINAL,
    { names: ['String to Search'], fault: patternFault },
    { names: ['String to Replace'], optional: true },
  ],
  StringRemove: [ORIGINAL, { names: ['String to Remove'], fault: patternFault }],
  StringSplit: [ORIGINAL],
  MathAbsoluteValue: [VALUE],
  MathCeil: [VALUE],
  MathFloor: [VALUE],
  MathAdd: arithmetic('Add'),
  MathSubtract: arithmetic('Subtract'),
  MathMultiply: arithmetic('Multiply'),
  MathDivide: arithmetic('Divide'),
  MathSetPrecision: [VALUE, { names: ['Number of Precision'], fault: countFault }],
  NumberFormat: [{ names: ['Number String'] }, ...masks(compileNumberFormat)],
  DateFormat: [{ names: ['Date String'] }, ...masks((mask) => compileDateFormat(mask, 'java'))],
  CurrentDate: [],
};

export const FUNCTION_SPELLINGS: Readonly<Record<string, string>> = {
  MathCeiling: 'MathCeil',
  GetCurrentDate: 'CurrentDate',
};

export const STATEFUL_FUNCTIONS = ['RunningTotal', 'Sum', 'Count', 'LineItemIncrement', 'SequentialValue'];
