import { eastAsianWidth } from 'get-east-asian-width';

const COMBINING = /[\p{Mn}\p{Me}]/u;

/** In the columns of a terminal. */
export function characterWidth(character: string): number {
  if (character < '\u0300') return 1;
  return COMBINING.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
}

export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}
