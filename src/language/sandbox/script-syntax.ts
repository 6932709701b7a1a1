import { compileFunction } from 'node:vm';
import { scriptFunction } from './script-function.js';

/** Why this text is not JavaScript, if it is not. The script is compiled and never run. */
export function scriptFault(source: string): string | undefined {
  try {
    // The engine's own wording is clearer than the parser's, so it goes first.
    compileFunction(source, [], { filename: 'script' });
    scriptFunction(source);
    return undefined;
  } catch (error) {
    const { name, message, stack, loc } = error as Error & { loc?: { line: number } };
    if (name === 'RangeError') return 'The script is nested too deeply to be read. Simplify it.';
    const line = loc?.line ?? /^script:(\d+)/.exec(stack ?? '')?.[1] ?? 1;
    const problem = message.replace(/ \(\d+:\d+\)$/, '').slice(0, 200);
    return `The script has a JavaScript syntax error on line ${line}: ${problem}.`;
  }
}
