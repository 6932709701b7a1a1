import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createChecker, loadRules } from 'edq-check';
import { folder, ROOT } from '../support/cli.js';

export const MANUAL = readFileSync(join(ROOT, 'docs', 'boomi.md'), 'utf8');

const escaped = (text: string) => text.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const load = (xml: string | Buffer, options = {}) =>
  loadRules(join(folder({ 'm.xml': xml }), 'm.xml'), options);

export const input = (key: number, id: string) => `<input key="${key}" fieldUniqueId="${id}" type="Field"/>`;

/** Compares the input with this key to fixed text. */
export const condition = (operator: string, key = 1, value = '', more = '') =>
  `<condition operator="${operator}"><firstInput type="Field" key="${key}" ${more}/><secondInput type="Static" value="${escaped(value)}"/></condition>`;

export const rule = (inputs: string, conditions: string, message = '', operator = 'AND') =>
  `<businessRule name="R"><inputs>${inputs}</inputs><conditions topLevelOperator="${operator}">${conditions}</conditions><errorMessage>${message}</errorMessage></businessRule>`;

export const step = (name: string, content: string, type = 'BUSINESS_RULE') =>
  `<step name="${name}" type="${type}">${content}</step>`;

export const model = (fields: string, steps = '', rest = '') =>
  `<mdm:GetModelResponse><mdm:fields>${fields}</mdm:fields><dataQualitySteps>${steps}</dataQualitySteps>${rest}</mdm:GetModelResponse>`;

/** A function with the key 1. Its first argument is the field V, and any others are fixed. */
export function functionInput(type: string, given: Record<string, string>, attributes = '') {
  const inputs = Object.entries(given).map(
    ([name, value], at) =>
      `<input name="${name}" ${at === 0 ? 'uniqueId="V"' : `default="${escaped(value)}"`}/>`,
  );
  const outputs = '<outputs><output name="one"/><output name="two"/></outputs>';
  return `<input key="1" type="Function"><function type="${type}" ${attributes}><inputs>${inputs.join('')}</inputs>${outputs}</function></input>`;
}

export async function findingsOn(xml: string | Buffer, record: object, options = {}) {
  const checker = await createChecker(await load(xml), {
    now: new Date('2024-01-02T03:04:05.006Z'),
    ...options,
  });
  return checker.check(record).finally(() => checker.close());
}

/** What a function gives, as the message of a rule that always fails shows it. */
export async function result(type: string, given: Record<string, string>, attributes = '') {
  const xml = rule(
    functionInput(type, given, attributes),
    condition('EQUAL', 1, 'never', 'outputfieldname="ONE"'),
    '{1}',
  );
  return (await findingsOn(xml, { V: Object.values(given)[0] }))[0].message;
}
