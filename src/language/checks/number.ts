import type { DecimalSign } from '../../model/check.js';
import { counted, quote } from '../../model/names.js';
import { type Decimal, parseDecimal } from '../values/decimal.js';
import { type CheckDefinition, type NamedCheck, rangeWords, type ValueCheckType } from './check-type.js';
import { plainNumber, unsure, when } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    number: {
      /** In plain decimal digits, with a point. */
      least: string | null;
      greatest: string | null;
      places: number | null;
      decimal: DecimalSign;
    };
  }
}

const THOUSANDS = /^\s*-?[1-9]\d{0,2}\.\d\d0\s*$/;

const NUMBER_CHECK: NamedCheck = {
  name: 'Number Check',
  options: [1, 2, 3],
  read(options) {
    const least = readBound(options, 1, 'least');
    const greatest = readBound(options, 2, 'greatest');
    if (least !== undefined && greatest !== undefined && least.compare(greatest) > 0) {
      options.fault(
        'empty-range',
        options.option(1).place,
        `The least number, ${least.toString()}, is above the greatest, ${greatest.toString()}, so nothing could pass. Put the least in Option 1 and the greatest in Option 2.`,
      );
    }
    return {
      kind: 'number',
      least: least?.toString() ?? null,
      greatest: greatest?.toString() ?? null,
      places: readPlaces(options),
      decimal: options.settings.decimal,
    };
  },
};

function readBound(options: CheckDefinition, number: 1 | 2, role: string): Decimal | undefined {
  const { text, place } = options.option(number);
  if (text.trim() === '') return undefined;
  // A cell that holds a real number has a point, whatever the setting, but never zeros at its end.
  const bound =
    parseDecimal(text, options.settings.decimal) ??
    (THOUSANDS.test(text) ? undefined : parseDecimal(text, '.'));
  if (bound === undefined) {
    options.fault(
      'bad-number',
      place,
      `Option ${number} is ${quote(text)}, which is not a number. Type the ${role} number allowed, such as 1000${options.settings.decimal}5, with no thousands separator or unit, or leave it empty.`,
    );
  }
  return bound;
}

function readPlaces(options: CheckDefinition): number | null {
  const { text, place } = options.option(3);
  if (text.trim() === '') return null;
  const places = parseDecimal(text);
  if (places?.isInteger() === true && !places.isNegative()) return places.toNumber();
  options.fault(
    'bad-number',
    place,
    `Option 3 is ${quote(text)}. Type the most decimal places allowed, such as 2, or 0 for whole numbers, or leave it empty.`,
  );
  return null;
}

export const NUMBER: ValueCheckType<'number'> = {
  names: [NUMBER_CHECK],
  test(logic) {
    const { places, decimal } = logic;
    const least = parseDecimal(logic.least ?? '');
    const greatest = parseDecimal(logic.greatest ?? '');
    return (value, kind) => {
      const number = parseDecimal(value, kind === 'number' ? '.' : decimal);
      return (
        number !== undefined &&
        (least === undefined || number.compare(least) >= 0) &&
        (greatest === undefined || number.compare(greatest) <= 0) &&
        (places === null || number.fitsPlaces(places))
      );
    };
  },
  describe({ least, greatest, places }) {
    const decimals =
      places === null || places === 0 ? '' : ` with at most ${counted(places, 'decimal place')}`;
    const bounds = rangeWords(least, greatest, ' of at least', ' of at most');
    return { verb: 'be', rest: `a ${places === 0 ? 'whole ' : ''}number${bounds}${decimals}` };
  },
  /** Plain numbers fit an exact decimal type. Any other spelling, or none, is left to the interpreter. */
  sql({ least, greatest, places, decimal }, { value, dialect }) {
    const plain = (sign: string): string => plainNumber(sign, 18, 18);
    if ([least, greatest].some((bound) => bound !== null && !RegExp(`^${plain('.')}$`).test(bound)))
      return unsure();
    const exact = (text: string): string => `TRY_CAST(${text} AS DECIMAL(38, 18))`;
    const number = exact(`replace(${value}, ',', '.')`);
    const tests = [
      ...(least === null ? [] : [`${number} >= ${exact(dialect.text(least))}`]),
      ...(greatest === null ? [] : [`${number} <= ${exact(dialect.text(greatest))}`]),
      ...(places === null || places >= 18
        ? []
        : [`NOT ${dialect.finds(value, `[${decimal}][0-9]{${places},}[1-9]`)}`]),
    ];
    return unsure(when(dialect.finds(value, `\\A${plain(decimal)}\\z`), tests.join(' AND ') || 'TRUE'));
  },
};
