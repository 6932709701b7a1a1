import { LIMITS } from '../../model/limits.js';
import { Backtracker } from './backtracker.js';
import { type ParsedPattern, parseWithGroups } from './parse.js';
import { Program } from './program.js';
import { PatternSyntaxError } from './scanner.js';

/** Gives undefined when the result would grow beyond the limit on text. Throws SlowPatternError. */
export type Replacer = (value: string) => string | undefined;

/** Java's `replaceAll`, or else why the pattern or the replacement cannot be used, as sentences. */
export function compileReplacer(source: string, replacement: string): Replacer | string {
  try {
    const pattern = parseWithGroups(source);
    const parts = replacementParts(replacement, pattern);
    const groups = parts.flatMap((part) => (typeof part === 'number' && part > 0 ? part : []));
    const backtracker = new Backtracker([new Program(pattern.tree, true, [...new Set(groups)])], true);
    return (value) => replaceAll(backtracker, parts, value);
  } catch (error) {
    if (error instanceof PatternSyntaxError) return error.message;
    throw error;
  }
}

function replaceAll(
  backtracker: Backtracker,
  parts: readonly (string | number)[],
  value: string,
): string | undefined {
  let result = '';
  let copied = 0;
  for (const match of backtracker.matches(value)) {
    result += value.slice(copied, match.start);
    copied = match.end;
    for (const part of parts) {
      if (typeof part === 'string') result += part;
      else result += part === 0 ? value.slice(match.start, match.end) : match.group(part);
      if (result.length > Math.max(value.length, LIMITS.formulaTextCharacters)) return undefined;
    }
  }
  return result + value.slice(copied);
}

/** Text, and the numbers of groups. */
function replacementParts(
  replacement: string,
  { groupCount, groupNames }: ParsedPattern,
): (string | number)[] {
  const tokens = replacement.matchAll(/\\(.)|\$(\d+)|\$\{(\w+)\}|([^\\$]+)|./gs);
  return [...tokens].flatMap(([token, escaped, digits, name, text]) => {
    if (escaped !== undefined || text !== undefined) return [escaped ?? text];
    const named = name === undefined ? undefined : groupNames.get(name);
    if (named !== undefined) return [named];
    if (digits === undefined || Number(digits[0]) > groupCount) {
      throw new PatternSyntaxError(
        `In the replacement, ${token} stands for no group of the pattern. Write \\${token[0]} for the sign itself.`,
      );
    }
    // Java takes as many digits as still name a group.
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
    return [Number(digits.slice(0, length)), digits.slice(length)];
  });
}
