/** As in release 101 of SWIFT's IBAN registry. A territory that uses another country's code has no entry of its own. */
const IBAN_COUNTRIES: Readonly<Record<number, string>> = {
  15: 'NO',
  16: 'BE',
  18: 'DK FI FK FO GL NL SD',
  19: 'MK SI',
  20: 'AT BA EE KZ LT LU MN XK',
  21: 'CH HR LI LV',
  22: 'BG BH CR DE GB GE IE ME RS VA',
  23: 'AE GI IL IQ OM SO TL',
  24: 'AD CZ ES MD PK RO SA SE SK TN VG',
  25: 'LY PT ST',
  26: 'IS TR',
  27: 'BI DJ FR GR IT MC MR SM',
  28: 'AL AZ BY CY DO GT HN HU LB NI PL SV',
  29: 'BR EG PS QA UA',
  30: 'JO KW MU YE',
  31: 'MT SC',
  32: 'LC',
  33: 'RU',
};

const LONGEST_IBAN = 64;
const LONGEST_LUHN = 128;

/** Single spaces may stand between the characters. */
export function isIban(text: string): boolean {
  if (text.length > LONGEST_IBAN || !/^[a-z]{2}\d\d(?: ?[a-z\d])+$/i.test(text)) return false;
  const iban = text.replaceAll(' ', '').toUpperCase();
  const checkDigits = Number(iban.slice(2, 4));
  if (!IBAN_COUNTRIES[iban.length]?.includes(iban.slice(0, 2)) || checkDigits < 2 || checkDigits > 98)
    return false;
  let rest = 0;
  for (const character of iban.slice(4) + iban.slice(0, 4)) {
    const number = parseInt(character, 36);
    rest = (rest * (number > 9 ? 100 : 10) + number) % 97;
  }
  return rest === 1;
}

/** Ten digits, plain or grouped 3-3-4, the last a check digit by modulus 11. */
export function isNhsNumber(text: string): boolean {
  if (!/^\d{3}([ -]?)\d{3}\1\d{4}$/.test(text)) return false;
  const digits = digitsOf(text);
  // Zeros satisfy any check digit, and are what people type when they have no number.
  return digits.some(Boolean) && digits.reduce((sum, digit, at) => sum + digit * (10 - at), 0) % 11 === 0;
}

/** Two digits or more; single spaces or hyphens may stand between them. */
export function passesLuhn(text: string): boolean {
  if (text.length > LONGEST_LUHN || !/^\d(?:[ -]?\d)+$/.test(text)) return false;
  const weighted = digitsOf(text)
    .reverse()
    .map((digit, at) => (at % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0)));
  return weighted.reduce((sum, digit) => sum + digit) % 10 === 0;
}

function digitsOf(text: string): number[] {
  return Array.from(text.replace(/\D/g, ''), Number);
}
