import { trimBlanks } from '../../../model/blank.js';
import { LIMITS } from '../../../model/limits.js';
import { counted, quote } from '../../../model/names.js';
import { compileReplacer, type Replacer } from '../../patterns/replace.js';
import { codePointCount, offsetAfter } from '../../values/code-points.js';
import { ErrorValue } from '../value.js';
import { argument, eager, type FormulaFunction } from './definition.js';
import { optional, text, whole } from './parameters.js';
import { join, TEXT_TOO_LONG } from './text.js';

const TEXT = text('text');
const LENGTH = whole('length', 0);

function first(value: string, length: number): string {
  return value.slice(0, offsetAfter(value, 0, length));
}

function last(value: string, length: number): string {
  return value.slice(offsetAfter(value, 0, codePointCount(value) - length));
}

function padding(value: string, length: number, pad: string): string {
  const missing = length - codePointCount(value);
  return missing <= 0 || pad === ''
    ? ''
    : first(pad.repeat(Math.ceil(missing / codePointCount(pad))), missing);
}

function padder(name: string, fit: (value: string, pad: string, length: number) => string): FormulaFunction {
  return eager(name, [TEXT, LENGTH, TEXT], (value, length, pad) =>
    length > LIMITS.formulaTextCharacters ? TEXT_TOO_LONG : fit(value, padding(value, length, pad), length),
  );
}

/** The first argument is the delimiter. */
const CONCAT: FormulaFunction = {
  name: 'StringConcat',
  parameters: [TEXT],
  repeats: true,
  compile(operands, decimal) {
    const [delimiter, ...parts] = operands.map((operand) => argument(TEXT, operand, decimal));
    const pieces = parts.flatMap((part) => [delimiter, part]).slice(1);
    return (inputs) =>
      pieces.reduce<string | ErrorValue>((sofar, piece) => {
        if (sofar instanceof ErrorValue) return sofar;
        const next = piece(inputs);
        return next instanceof ErrorValue ? next : join(sofar, next);
      }, '');
  },
};

/** Each call keeps its own compiled pattern, which changes only if it comes from a field. */
function replacing(name: string): FormulaFunction {
  const parameters = [TEXT, TEXT, optional(TEXT, '')] as const;
  const compile: FormulaFunction['compile'] = (operands, decimal) => {
    let known: { pattern: string; replacement: string; replacer: Replacer | string } | undefined;
    return eager<[string, string, string]>(name, parameters, (value, pattern, replacement) => {
      if (known?.pattern !== pattern || known.replacement !== replacement)
        known = { pattern, replacement, replacer: compileReplacer(pattern, replacement) };
      const { replacer } = known;
      if (typeof replacer === 'string') return new ErrorValue('#VALUE!', replacer.replace(/\.$/, ''));
      return replacer(value) ?? TEXT_TOO_LONG;
    }).compile(operands, decimal);
  };
  return { name, parameters, compile };
}

function tooManyPieces(value: string, outputs: number): ErrorValue {
  return new ErrorValue(
    '#VALUE!',
    `${quote(value)} splits into more pieces than the ${counted(outputs, 'output')} of StringSplit`,
  );
}

const OUTPUTS = whole('number of outputs');
const INDEX = whole('index');

export const BOOMI_TEXT_FUNCTIONS: readonly FormulaFunction[] = [
  eager('LeftTrim', [TEXT, LENGTH], last),
  eager('RightTrim', [TEXT, LENGTH], first),
  eager('WhiteSpaceTrim', [TEXT], trimBlanks),
  eager('StringToLower', [TEXT], (value) => value.toLowerCase()),
  eager('StringToUpper', [TEXT], (value) => value.toUpperCase()),
  padder('StringAppend', (value, pad, length) => first(value + pad, length)),
  padder('StringPrepend', (value, pad, length) => last(pad + value, length)),
  CONCAT,
  replacing('StringReplace'),
  replacing('StringRemove'),
  eager('splitByDelimiter', [TEXT, TEXT, OUTPUTS, INDEX], (value, delimiter, outputs, index) => {
    const pieces = value.split(delimiter, outputs + 1);
    return pieces.length > outputs ? tooManyPieces(value, outputs) : (pieces[index] ?? '');
  }),
  eager('splitByLength', [TEXT, LENGTH, OUTPUTS, INDEX], (value, length, outputs, index) =>
    codePointCount(value) > length * outputs
      ? tooManyPieces(value, outputs)
      : first(value.slice(offsetAfter(value, 0, length * index)), length),
  ),
];
