import { Decimal, parseDecimal } from './decimal.js';
import { quote } from '../../model/names.js';

interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

/** What a mask for Java's DecimalFormat says, in the locale of the United States. */
interface NumberMask {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** 100 for a percentage, 1000 for per mille. */
  readonly multiplier: number;
  readonly fewestWhole: number;
  /** Matters only with an exponent. */
  readonly mostWhole: number;
  readonly fewestPlaces: number;
  readonly mostPlaces: number;
  readonly alwaysPoint: boolean;
  /** 0 for none. */
  readonly groupSize: number;
  /** 0 for no exponent. */
  readonly exponentDigits: number;
}

const MOST_CHARACTERS = 200;
const AFFIX = "((?:'[^']*'|[^'#0,.;])*)";
const HALF = `${AFFIX}([#0,.]+)(?:E(0+))?${AFFIX}`;
const MASK = new RegExp(`^${HALF}(?:;(?:${HALF})?)?$`);

export interface NumberFormat {
  /** Undefined unless all of the text fits. Java would stop at the first stray character. */
  parse(text: string): Decimal | undefined;
  print(number: Decimal): string;
}

/** Java's DecimalFormat, or a sentence that says what is wrong with the mask. */
export function compileNumberFormat(text: string): NumberFormat | string {
  const mask = readNumberMask(text);
  if (typeof mask === 'string') return mask;
  const multiplier = Decimal.of(mask.multiplier);
  const share = Decimal.of(1 / mask.multiplier);
  return {
    parse: (value) =>
      (unsigned(value, mask.positive, mask) ?? unsigned(value, mask.negative, mask)?.negated())?.times(share),
    print(number) {
      const { prefix, suffix } = number.isNegative() ? mask.negative : mask.positive;
      const size = number.abs().times(multiplier);
      return prefix + (mask.exponentDigits > 0 ? scientific(size, mask) : plain(size, mask)) + suffix;
    },
  };
}

function unsigned(text: string, { prefix, suffix }: Affixes, { groupSize }: NumberMask): Decimal | undefined {
  if (!text.startsWith(prefix) || !text.endsWith(suffix)) return undefined;
  const body = text.slice(prefix.length, text.length - suffix.length);
  if (!/^[\d,]*(\.\d*)?(E-?\d+)?$/.test(body)) return undefined;
  return parseDecimal((groupSize > 0 ? body.replace(/,(?=\d)/g, '') : body).replace(/\.(?!\d)/, ''));
}

function plain(size: Decimal, mask: NumberMask): string {
  const [units, places = ''] = roundHalfEven(size, mask.mostPlaces).toString().split('.');
  const fraction = places.padEnd(mask.fewestPlaces, '0');
  const whole = (units === '0' && fraction !== '' ? '' : units).padStart(mask.fewestWhole, '0');
  const startsGroup = (at: number): boolean => at > 0 && (whole.length - at) % mask.groupSize === 0;
  return joined(
    [...whole].map((digit, at) => (startsGroup(at) ? `,${digit}` : digit)).join(''),
    fraction,
    mask,
  );
}

function scientific(size: Decimal, mask: NumberMask): string {
  const { fewestWhole, mostWhole, fewestPlaces, mostPlaces, exponentDigits } = mask;
  const rounded = roundHalfEven(size, mostWhole + mostPlaces - significant(size).point);
  const { digits, point } = significant(rounded);
  // With optional whole digits, the exponent is a multiple of their number.
  const isEngineering = mostWhole > 1 && mostWhole > fewestWhole;
  const shift = isEngineering ? Math.floor((point - 1) / mostWhole) * mostWhole : point - fewestWhole;
  const exponent = digits === '' ? 0 : shift;
  const wholeCount = digits !== '' ? point - shift : isEngineering ? 1 : fewestWhole;
  const shown = digits.padEnd(Math.max(wholeCount, fewestWhole + fewestPlaces), '0');
  const power = (exponent < 0 ? '-' : '') + String(Math.abs(exponent)).padStart(exponentDigits, '0');
  return `${joined(shown.slice(0, wholeCount), shown.slice(wholeCount), mask)}E${power}`;
}

function joined(whole: string, fraction: string, { alwaysPoint }: NumberMask): string {
  return fraction !== '' || alwaysPoint ? `${whole}.${fraction}` : whole;
}

/** The digits without zeros at either end, and how many places the point stands after their start. */
function significant(size: Decimal): { digits: string; point: number } {
  const [units, places = ''] = size.toString().split('.');
  const digits = (units + places).replace(/^0+/, '');
  return { digits: digits.replace(/(?<!0)0+$/, ''), point: digits.length - places.length };
}

function roundHalfEven(size: Decimal, places: number): Decimal {
  const [down, up] = [size.floor(places), size.ceiling(places)];
  const side = size.minus(down).compare(up.minus(size));
  if (side !== 0 || down.compare(up) === 0) return side < 0 ? down : up;
  const step = up.minus(down);
  return down.modulo(step.plus(step))?.isZero() ? down : up;
}

/** The mask, or a sentence that says what is wrong with it. */
function readNumberMask(mask: string): NumberMask | string {
  const match = mask.length > MOST_CHARACTERS ? null : MASK.exec(mask);
  const [, prefix = '', number = '', exponent = '', suffix = '', minusPrefix, , , minusSuffix = ''] =
    match ?? [];
  const digits = withOneZero(number.replaceAll(',', ''));
  if (!/^(#*0*|#*0+\.0*#*|#*\.0+#*)$/.test(digits) || digits === '' || /,(\.|$)|\..*,/.test(number))
    return `The number mask ${quote(mask)} cannot be read. Write it like #,##0.00, with other text in single quotes.`;
  const [whole, fraction] = digits.split('.') as [string, string?];
  const positive = { prefix: literal(prefix), suffix: literal(suffix) };
  const negative = {
    prefix: literal(minusPrefix ?? prefix),
    suffix: literal(minusPrefix === undefined ? suffix : minusSuffix),
  };
  const isSame = negative.prefix === positive.prefix && negative.suffix === positive.suffix;
  const signs = (prefix + suffix).replace(/'[^']*'/g, '');
  return {
    positive,
    negative: isSame ? { ...positive, prefix: `-${positive.prefix}` } : negative,
    multiplier: signs.includes('%') ? 100 : signs.includes('‰') ? 1000 : 1,
    fewestWhole: whole.replaceAll('#', '').length,
    mostWhole: whole.length,
    fewestPlaces: fraction?.replaceAll('#', '').length ?? 0,
    mostPlaces: fraction?.length ?? 0,
    alwaysPoint: fraction === '' || whole === '',
    groupSize: /,([#0]+)(?:\.|$)/.exec(number)?.[1].length ?? 0,
    exponentDigits: exponent.length,
  };
}

/** Java reads `#.##` as `0.##`, and `.##` as `.0#`. */
function withOneZero(digits: string): string {
  return digits.includes('0') ? digits : digits.replace(/#\.|^\.#/, (part) => part.replace('#', '0'));
}

function literal(affix: string): string {
  return affix.replace(/''|'((?:[^']|'')*)'|¤¤?/g, (token, quoted: string | undefined) => {
    if (quoted !== undefined) return quoted.replaceAll("''", "'");
    return token === "''" ? "'" : token === '¤' ? '$' : 'USD';
  });
}
