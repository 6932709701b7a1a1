import { quote } from '../../model/names.js';

export interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

/** What a mask for Java's DecimalFormat says, in the locale of the United States. */
export interface NumberMask {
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

/** The mask, or a sentence that says what is wrong with it. */
export function readNumberMask(mask: string): NumberMask | string {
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
