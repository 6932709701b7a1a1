import { trimBlanks } from '../../model/blank.js';
import type { DecimalSign } from '../../model/check.js';

/** Text with more digits, or a greater exponent, is not taken for a number, so no sum can take long. */
const MOST_DIGITS = 1000;
const GREATEST = 10n ** BigInt(2 * MOST_DIGITS);
const QUOTIENT_DIGITS = 34;
const SAFE_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const BIG_POWERS: bigint[] = [];

type Rounding = 'half-away' | 'floor' | 'ceiling' | 'truncate';

/** An exact number: `units` divided by ten to the power `scale`. An operation with no result gives undefined. */
export class Decimal {
  static readonly ZERO = new Decimal(0, 0);
  static readonly ONE = new Decimal(1, 0);

  /** A safe integer where it can be, as those cost a tenth of what a bigint does. */
  declare private readonly units: number | bigint;
  /** Never negative. */
  declare private readonly scale: number;

  constructor(units: number | bigint, scale: number) {
    this.units = units;
    this.scale = scale;
  }

  /** The shortest decimal that stands for a finite number. */
  static of(number: number): Decimal {
    return Number.isSafeInteger(number)
      ? new Decimal(number, 0)
      : (parseDecimal(String(number)) ?? Decimal.ZERO);
  }

  compare(other: Decimal): -1 | 0 | 1 {
    const scale = Math.max(this.scale, other.scale);
    const left = this.unitsAt(scale);
    const right = other.unitsAt(scale);
    return left < right ? -1 : left > right ? 1 : 0;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    const left = this.unitsAt(scale);
    const right = other.unitsAt(scale);
    if (typeof left === 'number' && typeof right === 'number' && isSafe(left + right))
      return new Decimal(left + right, scale);
    return fromBig(BigInt(left) + BigInt(right), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    const [left, right, scale] = [this.units, other.units, this.scale + other.scale];
    if (typeof left === 'number' && typeof right === 'number' && isSafe(left * right))
      return new Decimal(left * right, scale);
    return fromBig(BigInt(left) * BigInt(right), scale);
  }

  /** Rounded half away from zero: to `places`, or else to at least 34 significant digits. */
  dividedBy(other: Decimal, places?: number): Decimal | undefined {
    if (other.isZero()) return undefined;
    const scale = clampPlaces(places ?? Math.max(0, QUOTIENT_DIGITS + other.magnitude() - this.magnitude()));
    const shift = scale + other.scale - this.scale;
    const dividend = BigInt(this.units) * tenTo(Math.max(0, shift));
    const divisor = BigInt(other.units) * tenTo(Math.max(0, -shift));
    return fromBig(divide(dividend, divisor, 'half-away'), scale).shortest();
  }

  /** With the sign of the divisor, as in Excel. */
  modulo(other: Decimal): Decimal | undefined {
    if (other.isZero()) return undefined;
    const scale = Math.max(this.scale, other.scale);
    const left = this.unitsAt(scale);
    const right = other.unitsAt(scale);
    const rest =
      typeof left === 'number' && typeof right === 'number'
        ? new Decimal(left % right, scale)
        : fromBig(BigInt(left) % BigInt(right), scale);
    return rest.isZero() || rest.isNegative() === other.isNegative() ? rest : rest.plus(other);
  }

  /** Exact for a whole exponent and a result of up to 1,000 digits; otherwise to 15 significant digits. */
  power(exponent: Decimal): Decimal | undefined {
    const times = exponent.toNumber();
    const { units, scale } = this.shortest();
    if (exponent.isInteger() && Math.abs(times) * Math.max(digitsOf(units).length, scale) <= MOST_DIGITS) {
      const product = fromBig(BigInt(units) ** BigInt(Math.abs(times)), scale * Math.abs(times));
      return times < 0 ? Decimal.ONE.dividedBy(product) : product;
    }
    return parseDecimal((this.toNumber() ** times).toPrecision(SAFE_DIGITS));
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.isNegative() ? this.negated() : this;
  }

  /** Half away from zero. Negative places round to tens, hundreds and so on. */
  round(places = 0): Decimal {
    return this.rounded(places, 'half-away');
  }

  floor(places = 0): Decimal {
    return this.rounded(places, 'floor');
  }

  ceiling(places = 0): Decimal {
    return this.rounded(places, 'ceiling');
  }

  truncate(places = 0): Decimal {
    return this.rounded(places, 'truncate');
  }

  isZero(): boolean {
    return this.units === 0;
  }

  isNegative(): boolean {
    return this.units < 0;
  }

  /** Whether it has over 2,000 digits or decimal places. */
  isOversized(): boolean {
    const { units, scale } = this;
    return scale > 2 * MOST_DIGITS || (typeof units === 'bigint' && (units > GREATEST || -units > GREATEST));
  }

  isInteger(): boolean {
    return this.fitsPlaces(0);
  }

  /** Zeros at the end do not count. */
  fitsPlaces(places: number): boolean {
    return this.scale <= places || this.shortest().scale <= places;
  }

  toFixed(places: number): string {
    const scale = Math.max(0, clampPlaces(places));
    const units = this.round(places).unitsAt(scale);
    const digits = digitsOf(units).padStart(scale + 1, '0');
    const point = digits.length - scale;
    return `${units < 0 ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
  }

  /** In plain digits with a point, and no zeros at the end of the fraction. */
  toString(): string {
    return this.toFixed(this.shortest().scale);
  }

  toNumber(): number {
    const { units, scale } = this;
    // Adding zero turns -0 into 0.
    if (typeof units === 'number' && scale <= SAFE_DIGITS) return units / POWERS_OF_TEN[scale] + 0;
    return Number(`${units}e-${scale}`);
  }

  private unitsAt(scale: number): number | bigint {
    const shift = scale - this.scale;
    if (shift === 0) return this.units;
    if (typeof this.units === 'number' && shift <= SAFE_DIGITS) {
      const units = this.units * POWERS_OF_TEN[shift];
      if (isSafe(units)) return units;
    }
    return BigInt(this.units) * tenTo(shift);
  }

  private magnitude(): number {
    return digitsOf(this.units).length - this.scale;
  }

  private shortest(): Decimal {
    let { units, scale } = this;
    if (typeof units === 'number') {
      for (; scale > 0 && units % 10 === 0; scale--) units /= 10;
      return new Decimal(units, scale);
    }
    const digits = String(units);
    let zeros = 0;
    while (zeros < scale && digits[digits.length - 1 - zeros] === '0') zeros++;
    return fromBig(units / tenTo(zeros), scale - zeros);
  }

  private rounded(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const scale = clampPlaces(places);
    return fromBig(divide(BigInt(this.units), tenTo(this.scale - scale), rounding), scale);
  }
}

function isSafe(units: number): boolean {
  return Math.abs(units) <= Number.MAX_SAFE_INTEGER;
}

function clampPlaces(places: number): number {
  return Math.trunc(Math.max(-10 * MOST_DIGITS, Math.min(10 * MOST_DIGITS, places)));
}

function tenTo(power: number): bigint {
  return power < 100 ? (BIG_POWERS[power] ??= 10n ** BigInt(power)) : 10n ** BigInt(power);
}

function digitsOf(units: number | bigint): string {
  return String(units < 0 ? -units : units);
}

function fromBig(units: bigint, scale: number): Decimal {
  if (scale < 0) return fromBig(units * tenTo(-scale), 0);
  return new Decimal(isSafe(Number(units)) ? Number(units) : units, scale);
}

function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return divide(-dividend, -divisor, rounding);
  const quotient = dividend / divisor;
  const rest = dividend % divisor;
  if (rest > 0n && (rounding === 'ceiling' || (rounding === 'half-away' && 2n * rest >= divisor)))
    return quotient + 1n;
  if (rest < 0n && (rounding === 'floor' || (rounding === 'half-away' && -2n * rest >= divisor)))
    return quotient - 1n;
  return quotient;
}

/**
 * Reads `12`, `-0.5`, `+.5` and `1.2E-3`, with any blanks round them.
 * Thousands separators are refused, because `1,234` means two things.
 */
export function parseDecimal(text: string, sign: DecimalSign = '.'): Decimal | undefined {
  const { length } = text;
  if (length === 0) return undefined;
  if (length > SAFE_DIGITS) return parseAnyDecimal(text, sign);
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  const signCode = sign === '.' ? 0x2e : 0x2c;
  let units = 0;
  let point = -1;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) units = units * 10 + (code - 0x30);
    else if (code === signCode && point < 0) point = at;
    else return parseAnyDecimal(text, sign);
  }
  if (length === start || point === length - 1) return undefined;
  return new Decimal(start === 1 ? 0 - units : units, point < 0 ? 0 : length - 1 - point);
}

const NUMBER = /^([+-]?)(?=[.,]?\d)(\d*)(?:([.,])(\d+))?(?:[eE]([+-]?\d+))?$/;

function parseAnyDecimal(text: string, sign: DecimalSign): Decimal | undefined {
  const trimmed = trimBlanks(text);
  const match = trimmed.length > MOST_DIGITS ? null : NUMBER.exec(trimmed);
  if (match === null) return undefined;
  const [, minus, whole, point = sign, fraction = '', exponent = '0'] = match;
  if (point !== sign || Math.abs(Number(exponent)) > MOST_DIGITS) return undefined;
  return fromBig(BigInt(minus + whole + fraction), fraction.length - Number(exponent));
}
