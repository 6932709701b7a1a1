import { distance } from 'fastest-levenshtein';
import { toNfc } from './nfc.js';

/** Names of checks, conditions, attributes and sheets match without regard to case and surrounding spaces. */
export function nameKey(name: string): string {
  return toNfc(name).trim().toLowerCase();
}

/** The candidate that `name` most likely misspells, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const key = nameKey(name);
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(key.length / 3)) + 1;
  for (const candidate of candidates) {
    const other = nameKey(candidate);
    const edits = Math.abs(key.length - other.length) < least ? distance(key, other) : least;
    if (edits < least && edits < Math.max(key.length, other.length)) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** A sentence to append to a message, with its leading space, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}

/** Users' text inside a message, cut short if it would drown the rest. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 79).toWellFormed()}…` : text}"`;
}

export function quoteAll(texts: readonly string[], most = 30): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown} and ${texts.length - most} more` : shown;
}

/** Thousands are grouped the same way on every machine, and without the cost of loading `Intl`. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).toWellFormed()}…` : text;
}

export function series(items: readonly string[], word: string): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`;
}

/** A sentence to append to a message: the nearest choice if one is close, else all of them. */
export function offerChoices(typed: string, choices: readonly string[]): string {
  return didYouMean(typed, choices) || ` Use one of ${quoteAll(choices)}.`;
}

/**
 * PowerShell turns `a,b` into `a b`. An item that is no known name is taken as several, if there is just one way to
 * cut it at spaces into known names.
 */
export function splitAtSpaces(items: readonly string[], known: readonly string[]): string[] {
  const keys = new Set(known.map(nameKey));
  return items.flatMap((item) => {
    if (keys.has(nameKey(item))) return item;
    const words = item.trim().split(/\s+/);
    // For each number of words from the start, up to two ways of cutting them.
    const cuts: string[][][] = [[[]]];
    for (let end = 1; end <= words.length; end++) {
      const ways = cuts.flatMap((before, start) => {
        const name = before.length === 0 ? undefined : words.slice(start, end).join(' ');
        return name !== undefined && keys.has(nameKey(name)) ? before.map((names) => [...names, name]) : [];
      });
      cuts.push(ways.slice(0, 2));
    }
    return cuts[words.length].length === 1 ? cuts[words.length][0] : item;
  });
}

/** A character below U+0100 as patterns and `--delimiter` spell it: `\x1f`. */
export function hexEscape(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
