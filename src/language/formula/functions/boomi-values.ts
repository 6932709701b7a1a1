import { compileDateFormat, type DateTime } from '../../values/date-format.js';
import { MILLISECONDS_A_DAY } from '../../values/dates.js';
import { compileNumberFormat } from '../../values/number-format.js';
import { DateValue } from '../date-value.js';
import { ErrorValue, isNot, toText } from '../value.js';
import { eager, type FormulaFunction, type Parameter } from './definition.js';
import { anything, number, prepared, text, whole } from './parameters.js';

const NUMBER = number('number');
const QUOTIENT_PLACES = 10;
const DIVIDED_BY_ZERO = new ErrorValue('#DIV/0!', 'MathDivide divided by zero');

function mask<Format extends object>(
  compile: (mask: string) => Format | string,
): Parameter<Format & { source: string }> {
  return prepared('mask', (source) => {
    const format = compile(source);
    return typeof format === 'string' ? format : { ...format, source };
  });
}

const NUMBER_MASK = mask(compileNumberFormat);
const DATE_MASK = mask((source) => compileDateFormat(source, 'java'));

/** Java prints a moment in the machine's zone, whatever zone it was written in. Ours is always UTC. */
function inUtc({ day, time, offset }: DateTime): DateTime {
  const moved = time - (offset ?? 0) * 60_000;
  const days = Math.floor(moved / MILLISECONDS_A_DAY);
  return { day: day + days, time: moved - days * MILLISECONDS_A_DAY, offset: 0 };
}

export const BOOMI_VALUE_FUNCTIONS: readonly FormulaFunction[] = [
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
