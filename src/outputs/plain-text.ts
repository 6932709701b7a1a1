import { formatCount, shorten } from '../model/names.js';
import { printable } from './terminal/terminal-text.js';

/** Joiners and no-break spaces are part of ordinary writing in many languages. */
const OUTSIDE_WRITING = /(?:(?!\u200C|\u200D|\u00A0).)+/gsu;

/** Users' words on one line, with nothing left that could steer a reader's program or that XML forbids. */
export function plainText(text: string, most: number): string {
  return shorten(text, most)
    .replace(/[\r\n\t]+/g, ' ')
    .toWellFormed()
    .replace(/[\uFFFE\uFFFF]/g, '\uFFFD')
    .replace(OUTSIDE_WRITING, printable);
}

/** For the text and the quoted attributes of HTML and XML. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The first few lines, then how many of `total` they leave out. */
export function withRest(shown: readonly string[], total: number): readonly string[] {
  return total > shown.length ? [...shown, `… and ${formatCount(total - shown.length)} more.`] : shown;
}
