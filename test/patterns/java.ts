import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { compilePatterns, patternFault } from '../../dist/language/patterns/pattern.js';

export const hasJava = spawnSync('javac', ['-version']).status === 0;

// What Java accepts and edq-check refuses on purpose, as docs/patterns.md lists it.
const DELIBERATE = /not supported|nothing for \{|no longest length|no group \d+|& is out of place/;

const hex = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');

/** Each way in which the cases' verdicts differ from Java's, and how many values were compared. */
export function compareWithJava(cases) {
  const input = cases.map(({ source, values }) => [source, ...values].map(hex).join('\t')).join('\n');
  const oracle = fileURLToPath(new URL('Oracle.java', import.meta.url));
  const output = execFileSync('java', [oracle], { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
  const [version, ...answers] = output.split('\n');
  const differences = [];
  let compared = 0;
  cases.forEach(({ source, values }, row) => {
    const answer = answers[row];
    const fault = patternFault(source);
    if (answer === 'fault' || fault) {
      const agreed = answer === 'fault' ? fault : DELIBERATE.test(fault);
      if (!agreed) differences.push({ source, java: answer, fault });
      return;
    }
    // Java 19 narrowed \b to ASCII.
    if (version !== '17' && /\\b/i.test(source)) return;
    const [whole, anywhere] = [false, true].map((mode) => compilePatterns([source], mode));
    values.forEach((value, column) => {
      if (answer[column] === '?') return;
      compared++;
      const ours = String(Number(whole.test(value)) + 2 * Number(anywhere.test(value)));
      if (ours !== answer[column]) differences.push({ source, value, java: answer[column], ours });
    });
  });
  return { differences, compared };
}
