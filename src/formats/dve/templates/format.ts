import { formatMoment } from './dates.js';
import { printValue, represent, withTwoDigitExponent } from './print.js';
import {
  fail,
  isNumeric,
  isWhole,
  type Keywords,
  Moment,
  numberOf,
  metered,
  spend,
  type Value,
} from './value.js';

/** As Python rounds: an exact half goes to the even digit, where `toFixed` goes away from zero. */
export function fixed(value: number, places: number): string {
  if (places > 50) fail('it asks for more than 50 decimal places');
  const exact = value.toFixed(100);
  const cut = exact.indexOf('.') + 1 + places;
  const kept = exact.slice(0, cut).replace(/\.$/, '');
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(kept) ? kept : value.toFixed(places);
}

export function pad(text: string, width: number, align: string, fill = ' '): string {
  spend(width * fill.length);
  const gap = Math.max(0, width - [...text].length);
  if (align === '=') return text.replace(/^[-+ ]?/, (sign) => sign + fill.repeat(gap));
  const before = align === '<' ? 0 : align === '>' ? gap : Math.floor(gap / 2);
  return fill.repeat(before) + text + fill.repeat(gap - before);
}

function digits(value: Value, type: string, precision: number | undefined): string {
  if (type === '' && precision === undefined) return printValue(value);
  const [number, places] = [numberOf(value), precision ?? 6];
  if (!Number.isFinite(number)) return printValue(number);
  if (type === 'f' || type === 'F') return fixed(number, places);
  if (type === '%') return `${fixed(number * 100, places)}%`;
  if (type === 'e') return withTwoDigitExponent(number.toExponential(Math.min(places, 100)));
  if (type === 'g' || type === '') {
    const rounded = Number(number.toPrecision(Math.min(places, 100) || 1));
    const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 10 ** (places || 1));
    return isPlain ? String(rounded) : withTwoDigitExponent(rounded.toExponential());
  }
  const radix = { d: 10, i: 10, x: 16, X: 16, o: 8, b: 2 }[type] ?? fail(`the format ${type} is not known`);
  const text = BigInt(isWhole(value) ? value : Math.trunc(number)).toString(radix);
  return type === 'X' ? text.toUpperCase() : text;
}

function formatValue(value: Value, format: string): string {
  if (value instanceof Moment && format) return formatMoment(value, format);
  const parts = /^(?:(.)?([<>^=]))?([-+ ])?(0)?(\d*)([,_])?(?:\.(\d+))?([a-zA-Z%]?)$/u.exec(format);
  if (!parts) fail(`the format ${format} is not known`);
  const [, fill, align, sign, zero, width, separator, places, type] = parts;
  const precision = places ? Number(places) : undefined;
  if (type === 's' || (type === '' && !isNumeric(value)))
    return pad([...printValue(value)].slice(0, precision).join(''), Number(width), align ?? '<', fill);
  let text = digits(value, type, precision);
  if (separator)
    text = text.replace(/\d+/, (whole) => BigInt(whole).toLocaleString('en').replaceAll(',', separator));
  if (sign && sign !== '-' && !text.startsWith('-')) text = sign + text;
  return pad(text, Number(width), align ?? (zero ? '=' : '>'), fill ?? zero);
}

function present(value: Value | undefined): Value {
  return value === undefined ? fail('a format has more places than values') : value;
}

export function percentFormat(format: string, values: Value): string {
  const queue = Array.isArray(values) && Object.isFrozen(values) ? values : [values];
  let used = 0;
  const fill = (
    _: string,
    key: string | undefined,
    ...[flags, width, places = '', type]: string[]
  ): string => {
    if (type === '%') return '%';
    const value = present(key !== undefined && values instanceof Map ? values.get(key) : queue[used++]);
    const align = flags.includes('-') ? '<' : '';
    if (type === 's' || type === 'r') {
      const shown = type === 'r' ? represent(value) : value instanceof Moment ? value.text : value;
      return metered(formatValue(shown, `${align || '>'}${width}${places}s`));
    }
    const [sign, zero] = [/[+ ]/.exec(flags)?.[0] ?? '', !align && flags.includes('0') ? '0' : ''];
    return metered(formatValue(value, align + sign + zero + width + places + (type || '?')));
  };
  const text = format.replace(/%(?:\((\w*)\))?([-+ 0]*)(\d*)(\.\d+)?(.?)/g, fill);
  if (used < queue.length && !(values instanceof Map)) fail('a format has more values than places');
  return text;
}

export function braceFormat(format: string, positional: Value[], keywords: Keywords): string {
  let used = 0;
  return format.replace(
    /\{\{|\}\}|\{([^{}!:]*)(![rs])?(?::([^{}]*))?\}/g,
    (all, key: string | undefined, conversion?: string, layout?: string) => {
      if (key === undefined) return all[0];
      const value = present(/^\d*$/.test(key) ? positional[key ? Number(key) : used++] : keywords.get(key));
      const shown = conversion ? (conversion === '!r' ? represent : printValue)(value) : value;
      return metered(formatValue(shown, layout ?? ''));
    },
  );
}
