import { trimBlanks } from '../../../model/blank.js';
import { LIMITS } from '../../../model/limits.js';
import { counted, quote } from '../../../model/names.js';
import { compileReplacer, type Replacer } from '../../patterns/replace.js';
import { codePointCount, offsetAfter } from '../../values/code-points.js';
import { compileDateFormat, type DateTime } from '../../values/date-format.js';
import { MILLISECONDS_A_DAY } from '../../values/dates.js';
import { parseDecimal } from '../../values/decimal.js';
import { compileNumberFormat } from '../../values/number-format.js';
import { DateValue } from '../date-value.js';
import { ErrorValue, isNot, toText } from '../value.js';
import { argument, eager, type FormulaFunction, type Parameter } from './definition.js';
import { anything, number, optional, prepared, text, whole } from './parameters.js';
import { firstCharacters, join, lastCharacters, TEXT_TOO_LONG } from './text.js';

const TEXT = text('text');
const LENGTH = whole('length', 0);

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

const OUTPUTS = whole('number of outputs');
const INDEX = whole('index');

const BOOMI_TEXT_FUNCTIONS: readonly FormulaFunction[] = [
  eager('LeftTrim', [TEXT, LENGTH], lastCharacters),
  eager('RightTrim', [TEXT, LENGTH], firstCharacters),
  eager('WhiteSpaceTrim', [TEXT], trimBlanks),
  eager('StringToLower', [TEXT], (value) => value.toLowerCase()),
  eager('StringToUpper', [TEXT], (value) => value.toUpperCase()),
  padder('StringAppend', (value, pad, length) => firstCharacters(value + pad, length)),
  padder('StringPrepend', (value, pad, length) => lastCharacters(pad + value, length)),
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
      : firstCharacters(value.slice(offsetAfter(value, 0, length * index)), length),
  ),
];

const NUMBER = number('number');
const QUOTIENT_PLACES = 10;
const DIVIDED_BY_ZERO = new ErrorValue('#DIV/0!', 'MathDivide divided by zero');

const NUMBER_MASK = mask(compileNumberFormat);
const DATE_MASK = mask((source) => compileDateFormat(source, 'java'));

const BOOMI_VALUE_FUNCTIONS: readonly FormulaFunction[] = [
  eager('MathAbsoluteValue', [NUMBER], (value) => value.abs()),
  eager('MathCeil', [NUMBER], (value) => value.ceiling()),
  eager('MathFloor', [NUMBER], (value) => value.floor()),
  eager('MathAdd', [NUMBER, NUMBER], (left, right) => left.plus(right)),
  eager('MathSubtract', [NUMBER, NUMBER], (left, right) => left.minus(right)),
  eager('MathMultiply', [NUMBER, NUMBER], (left, right) => left.times(right)),
  eager(
    'MathDivide',
    [NUMBER, NUMBER],
    (left, right) => left.dividedBy(right, QUOTIENT_PLACES) ?? DIVIDED_BY_ZERO,
  ),
  eager('MathSetPrecision', [NUMBER, whole('precision', 0)], (value, places) => value.toFixed(places)),
  eager('NumberFormat', [text('number'), NUMBER_MASK, NUMBER_MASK], (value, input, output, decimal) => {
    const read = input.parse(value);
    return read ? output.print(read) : isNot(value, `a number in the form ${input.source}`, decimal);
  }),
  eager('DateFormat', [anything('date'), DATE_MASK, DATE_MASK], (value, input, output, decimal) => {
    const read = value instanceof DateValue ? value : input.parse(toText(value, decimal));
    return read ? output.print(inUtc(read)) : isNot(value, `a date in the form ${input.source}`, decimal);
  }),
  {
    name: 'CurrentDate',
    parameters: [],
    readsClock: true,
    compile: () => (inputs) => inputs.clock.now.toISOString().replace(/[-:Z]/g, '').replace('T', ' '),
  },
];

function order(left: string, right: string): number {
  const first = parseDecimal(left);
  const second = first && parseDecimal(right);
  if (first && second) return first.compare(second);
  return left < right ? -1 : Number(left > right);
}

const BOOMI_OPERATORS = [
  eager('EQUAL', [TEXT, TEXT], (left, right) => left === right),
  eager('NOT_EQUAL', [TEXT, TEXT], (left, right) => left !== right),
  eager('LESS_THAN', [TEXT, TEXT], (left, right) => order(left, right) < 0),
  eager('GREATER_THAN', [TEXT, TEXT], (left, right) => order(left, right) > 0),
  eager('LESS_OR_EQUAL', [TEXT, TEXT], (left, right) => order(left, right) <= 0),
  eager('GREATER_OR_EQUAL', [TEXT, TEXT], (left, right) => order(left, right) >= 0),
  eager('CONTAINS', [TEXT, TEXT], (left, right) => left.includes(right)),
  eager('NOT_CONTAINS', [TEXT, TEXT], (left, right) => !left.includes(right)),
  eager('STARTS_WITH', [TEXT, TEXT], (left, right) => left.startsWith(right)),
  eager('IS_EMPTY', [TEXT], (value) => value === ''),
  eager('IS_NOT_EMPTY', [TEXT], (value) => value !== ''),
  eager('default', [anything('field'), TEXT], (value, otherwise) => (value === '' ? otherwise : value)),
];

/** The prefix keeps them apart from the names that a formula can spell. */
export const BOOMI_FUNCTIONS: readonly FormulaFunction[] = [
  ...BOOMI_OPERATORS,
  ...BOOMI_TEXT_FUNCTIONS,
  ...BOOMI_VALUE_FUNCTIONS,
].map((definition) => ({ ...definition, name: `boomi:${definition.name}` }));

function mask<Format extends object>(
  compile: (mask: string) => Format | string,
): Parameter<Format & { source: string }> {
  return prepared('mask', (source) => {
    const format = compile(source);
    return typeof format === 'string' ? format : { ...format, source };
  });
}

/** Java prints a moment in the machine's zone, whatever zone it was written in. Ours is always UTC. */
function inUtc({ day, time, offset }: DateTime): DateTime {
  const moved = time - (offset ?? 0) * 60_000;
  const days = Math.floor(moved / MILLISECONDS_A_DAY);
  return { day: day + days, time: moved - days * MILLISECONDS_A_DAY, offset: 0 };
}

function padding(value: string, length: number, pad: string): string {
  const missing = length - codePointCount(value);
  return missing <= 0 || pad === ''
    ? ''
    : firstCharacters(pad.repeat(Math.ceil(missing / codePointCount(pad))), missing);
}

function padder(name: string, fit: (value: string, pad: string, length: number) => string): FormulaFunction {
  return eager(name, [TEXT, LENGTH, TEXT], (value, length, pad) =>
    length > LIMITS.formulaTextCharacters ? TEXT_TOO_LONG : fit(value, padding(value, length, pad), length),
  );
}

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
