/** All that a cell's format changes about its text. */
export type NumberFormat =
  | { readonly kind: 'plain' | 'percent' | 'boolean' | 'date' | 'datetime' | 'time' | 'duration' }
  /** `mask` is zeros, perhaps with separators as in `00000-0000`. */
  | { readonly kind: 'zeros'; readonly mask: string };

export const PLAIN: NumberFormat = { kind: 'plain' };

/** Built-in East Asian and Thai formats, which files use by number alone, each with a like Western one. */
export const LOCALE_FORMATS: readonly { like: number; ids: readonly number[] }[] = [
  { like: 14, ids: [27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81] },
  { like: 21, ids: [32, 33, 34, 35, 75, 76, 78, 80] },
  { like: 22, ids: [77] },
  { like: 46, ids: [79] },
];

const LONGEST_CODE = 255;

/** Reads an Excel format code such as `dd/mm/yyyy;@`. */
export function parseNumberFormat(fullCode: string): NumberFormat {
  // LibreOffice keeps a truth value as a number in this format.
  if (fullCode === '"TRUE";"TRUE";"FALSE"') return { kind: 'boolean' };
  const code = fullCode.slice(0, LONGEST_CODE);
  const symbols = code
    .replace(/"[^"]*"|[\\_*]./g, '')
    .split(';')[0]
    .toLowerCase();
  if (/\[(h+|m+|s+)\]/.test(symbols)) return { kind: 'duration' };
  const letters = symbols.replace(/\[[^\]]*\]|general|standard|boolean|e[+-]/g, '');
  const time = /[hs]|am\/pm|a\/p/.test(letters);
  const date = time ? /[yd]|mmm/.test(letters) : /[ydm]|^[ge]+$/.test(letters);
  // Digit places beside a letter mean a unit, as in `0.0 m`; only seconds have decimals.
  if ((date || time) && !/[0#?]/.test(letters.replace(/s[.,]0+/, ''))) {
    return { kind: date ? (time ? 'datetime' : 'date') : 'time' };
  }
  if (letters.includes('%')) return { kind: 'percent' };
  const mask = code
    .split(';')[0]
    .replace(/\[[^\]<>=]*\]|_.|["\\]/g, '')
    .replace(/\.[0#]*$/, '')
    .trim();
  return /^0[0 -]*0$/.test(mask) ? { kind: 'zeros', mask } : PLAIN;
}
