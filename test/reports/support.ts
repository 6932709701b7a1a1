import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check } from 'edq-check';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow } from '../support/rules.js';

export const HOSTILE = [
  '=1+2',
  '</script><script>window.taken=1</script>',
  '"><img src=x onerror="window.taken=1">',
  "' onfocus='window.taken=1",
  '<!-- ]]> &amp; &#0;',
  '\u0001\u001b[31m\u009b\u007f',
  '\u202eevil\u2066',
  'half \ud800 \uffff',
  '`` [link](x) | *bold* @all \\| #1',
  'one\n\n# two',
  '[[ATTACHMENT|notes.txt]]',
];

/** Anything that could steer a terminal or reorder text, or that XML forbids. */
export const STEERING = /(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/u;

export const COUNTRIES = {
  Checks: [checkRow('Known', 'List Check', '', 'Countries')],
  Countries: [['UK'], ['France'], ['Germany'], ['Active']],
};

export const countryRule = (id, more = {}) => ruleRow(id, 'country', ['Known'], more);

/** Runs the rules on these files, and reads the report. */
export async function report(ending, rules, files, options = {}) {
  const path = folder(files);
  const file = join(path, `report.${ending}`);
  const inputs = Object.keys(files).map((name) => join(path, name));
  const summary = await check(await rules, inputs, { ...options, reportFiles: [file] });
  return { summary, file, text: readFileSync(file, 'utf8') };
}

export const records = (rows) => ({ 'data.jsonl': rows.map((row) => JSON.stringify(row)).join('\n') });

export const countries = (values) => records(values.map((country, id) => ({ id: `C${id}`, country })));

/** Each hostile text is the value, key, label, code, severity, dimension and message of one rule. */
export function hostileReport(ending) {
  const fields = ['Rule Label', 'Error Code', 'Error Severity', 'Dimension', 'Error Message'];
  const Rules = HOSTILE.map((text, id) =>
    ruleRow(id, `c${id}`, ['Known'], Object.fromEntries(fields.map((field) => [field, text]))),
  );
  const row = Object.fromEntries(
    HOSTILE.flatMap((text, id) => [
      [`${text}.`, text],
      [`c${id}`, text],
    ]),
  );
  // An attribute that no rule uses is quoted in a warning.
  const map = Object.fromEntries(HOSTILE.map((text) => [text, 'c0']));
  return report(ending, load({ ...COUNTRIES, Rules }), records([row]), { keys: ['c1'], map });
}
