import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { nameKey, offerChoices, quote } from '../../model/names.js';
import type { Problems } from '../problems.js';
import { Catalogue } from './catalogue.js';
import type { SETTINGS } from './layouts.js';
import { isGiven, type Rows } from './rows.js';

/** The first value of each is its default. */
const VALUES = {
  blanks: ['skip', 'check'],
  'list-case': ['sensitive', 'ignore'],
  'regex-match': ['whole', 'anywhere'],
  trim: ['no', 'yes'],
  decimal: ['.', ','],
} as const;

export type Settings = { readonly [Name in keyof typeof VALUES]: (typeof VALUES)[Name][number] };

export const SETTING_CHOICES = new Map<string, readonly string[]>(Object.entries(VALUES));

export function readSettings(
  { rows }: Rows<typeof SETTINGS>,
  overrides: Readonly<Record<string, string>>,
  problems: Problems,
): Settings {
  const settings = new Map([...SETTING_CHOICES].map(([name, values]) => [name, values[0]]));
  const given = new Catalogue<string>('setting');
  for (const row of rows) {
    const [name, value] = [row.field('Setting'), row.field('Value')];
    problems.add(row);
    if (!isGiven(name, problems, 'Type the name of the setting.')) continue;
    given.define(name, value.trimmed, problems);
    const hasValue = value.state !== 'empty' && isGiven(value, problems, '');
    const fault =
      nameFault(name.trimmed, name.place) ??
      (hasValue && valueFault(name.trimmed, value.trimmed, value.place));
    if (fault) problems.add({ faults: [fault] });
    else if (hasValue) settings.set(nameKey(name.trimmed), nameKey(value.trimmed));
  }
  for (const [name, value] of Object.entries(overrides)) {
    const fault = nameFault(name, null) ?? valueFault(name, String(value), null);
    if (fault) throw new EdqCheckError(fault.code, `--set: ${fault.message}`);
    settings.set(nameKey(name), nameKey(value));
  }
  return Object.fromEntries(settings) as Settings;
}

function nameFault(name: string, place: string | null): Diagnostic | undefined {
  if (SETTING_CHOICES.has(nameKey(name))) return undefined;
  const message = `There is no setting called ${quote(name)}.${offerChoices(name, [...SETTING_CHOICES.keys()])}`;
  return { code: 'unknown-setting', message, place };
}

function valueFault(name: string, value: string, place: string | null): Diagnostic | undefined {
  const values = SETTING_CHOICES.get(nameKey(name)) ?? [];
  if (values.includes(nameKey(value))) return undefined;
  const message = `The setting ${nameKey(name)} cannot be ${quote(value)}.${offerChoices(value, values)}`;
  return { code: 'unknown-setting-value', message, place };
}
