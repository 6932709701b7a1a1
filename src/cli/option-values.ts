import { InvalidArgumentError } from 'commander';
import { nameKey, quote } from '../model/names.js';

type Pairs = Readonly<Record<string, string>>;

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** A second value would replace the first without a word. */
export function once(value: string, earlier?: string): string {
  if (earlier === undefined || earlier === value) return value;
  throw new InvalidArgumentError(`The option takes one value, and already has ${quote(earlier)}. Keep one.`);
}

export function outputFile(path: string, earlier?: string): string {
  if (path !== '-' && !path.startsWith('--')) return once(path, earlier);
  throw new InvalidArgumentError('Give the name of a file to write, such as results.csv.');
}

export function commaList(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(',').map((item) => item.trim())].filter((item) => item !== '');
}

export function pair(text: string, earlier: Pairs = {}): Pairs {
  const [, name, value] = /^\s*([^=]*[^=\s])\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined)
    throw new InvalidArgumentError('Write a name, an equals sign and a value, as in a1=name.');
  if (Object.entries(earlier).some(([other, given]) => nameKey(other) === nameKey(name) && given !== value)) {
    throw new InvalidArgumentError(`${quote(name)} is given twice, with different values. Keep one.`);
  }
  return { ...earlier, [name]: value };
}

/** A comma starts a new pair only when a name and `=` follow it, so a column's name may hold commas. */
export function pairList(text: string, earlier: Pairs = {}): Pairs {
  return text.split(/,(?=[^,=]*=)/).reduce((pairs, item) => pair(item, pairs), earlier);
}

export function jsonObject(text: string): Record<string, unknown> {
  try {
    if (text.trimStart().startsWith('{')) return JSON.parse(text) as Record<string, unknown>;
  } catch {
    // Said below, with an example.
  }
  throw new InvalidArgumentError(`Give a JSON object, as in '{"team": "sales"}'.`);
}

export function positiveNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(text);
}

/** A time without a zone is UTC, so that the run is the same on every machine. */
export function timestamp(text: string): Date {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/.exec(text);
  const [, day = '', time = '00:00', zone = 'Z'] = match ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  if (Number.isNaN(date.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError('Give a real date or time, as in 2026-06-15 or 2026-06-15T12:00:00Z.');
  }
  return date;
}
