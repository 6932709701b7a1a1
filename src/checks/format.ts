import type { LogicOf } from '../model/check.js';
import { didYouMean, nameKey, quote, quoteAll } from '../model/names.js';
import { isEmail, isUkPostcode, isUrl } from '../values/addresses.js';
import { isIban, isNhsNumber, passesLuhn } from '../values/check-digits.js';
import type { CheckType, ValueTest } from './check-type.js';

const FORMATS: Readonly<Record<string, ValueTest>> = {
  email: isEmail,
  url: isUrl,
  uuid: (value) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value),
  'uk postcode': isUkPostcode,
  'nhs number': isNhsNumber,
  iban: isIban,
  luhn: passesLuhn,
};

export const FORMAT_CHECK: CheckType = {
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

export function formatTest({ format }: LogicOf<'format'>): ValueTest {
  return FORMATS[format];
}
