import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import { isEmail, isUkPostcode, isUrl } from '../values/addresses.js';
import { isIban, isNhsNumber, passesLuhn } from '../values/check-digits.js';
import type { NamedCheck, ValueCheckType } from './check-type.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    format: { format: string };
  }
}

export const FORMATS: Readonly<
  Record<string, { readonly noun: string; readonly test: (value: string) => boolean }>
> = {
  email: { noun: 'an email address', test: isEmail },
  url: { noun: 'a web address', test: isUrl },
  uuid: { noun: 'a UUID', test: (value) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value) },
  'uk postcode': { noun: 'a UK postcode', test: isUkPostcode },
  'nhs number': { noun: 'an NHS number', test: isNhsNumber },
  iban: { noun: 'an IBAN', test: isIban },
  luhn: { noun: 'a number that ends in its Luhn check digit', test: passesLuhn },
};

const FORMAT_CHECK: NamedCheck = {
  name: 'Format Check',
  options: [1],
  read(options) {
    const { text, place } = options.option(1);
    const names = Object.keys(FORMATS);
    const format = names.find((name) => letters(name) === letters(text));
    if (format === undefined) {
      const problem =
        text.trim() === ''
          ? 'Option 1 is empty.'
          : `There is no format ${quote(text)}.${didYouMean(text, names)}`;
      options.fault('unknown-format', place, `${problem} A Format Check takes one of ${quoteAll(names)}.`);
    }
    return { kind: 'format', format: format ?? text };
  },
};

function letters(name: string): string {
  return nameKey(name).replace(/[\s_-]/g, '');
}

export const FORMAT: ValueCheckType<'format'> = {
  names: [FORMAT_CHECK],
  test: ({ format }) => FORMATS[format].test,
  describe: ({ format }) => ({ verb: 'be', rest: FORMATS[format].noun }),
};
