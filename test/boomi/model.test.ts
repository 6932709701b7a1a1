import { join } from 'node:path';
import { loadRules } from 'edq-check';
import { describe, expect, test } from 'vitest';
import { parseIsoDate } from '../../dist/language/values/dates.js';
import { ROOT } from '../support/cli.js';
import { run, stream, workbook } from '../support/rules.js';
import { condition, findingsOn, input, load, model, rule, step } from './support.js';

const AGE = '<field name="years" uniqueId="AGE"/>';
const ADULT = rule(input(1, 'AGE'), condition('GREATER_OR_EQUAL', 1, '18'));

test('the sample', async () => {
  const sample = (name) => join(ROOT, 'samples', 'boomi', name);
  const rules = await loadRules(sample('model.xml'));
  const { brief, findings, summary } = await run(rules, sample('contacts.csv'));
  expect(brief).toEqual([
    '2:tag:Senior',
    '3:Lasting email',
    '4:Adult',
    '5:field:NAME:required',
    '5:field:STATUS:value',
    '5:field:JOINED:type',
  ]);
  expect(findings[2]).toMatchObject({
    attribute: 'AGE',
    column: 'age',
    value: '16',
    message: 'Dan Demo is only 16',
  });
  expect([summary.invalid, rules.warnings]).toEqual([3, []]);
});

test.each(['interpreter', 'scanner'])('to the %s, only the empty string is empty', async (engine) => {
  const field =
    '<field name="v" uniqueId="V" required="true" minLength="2" maxLength="2" regex="\\d+"><value>12</value></field>';
  const rules = await load(model(field, step('Filled', rule(input(1, 'V'), condition('IS_NOT_EMPTY')))));
  const { brief, summary } = await run(rules, stream('n,v\n1,\n2, \n3,12\n4,   \n5,NA\n'), {
    engine,
    nulls: ['NA'],
  });
  expect(brief.join(' ').replaceAll('field:V:', '')).toBe(
    '1:required 1:Filled 2:minLength 2:regex 2:value 4:maxLength 4:regex 4:value 5:required 5:Filled',
  );
  expect([summary.engine, summary.rules.filter(({ skipped }) => skipped > 0)]).toEqual([engine, []]);
});

test('the pattern for DATE agrees with the calendar', async () => {
  const rules = await load(model('<field name="v" uniqueId="V" type="DATE"/>'));
  const upTo = (count, width) => Array.from({ length: count }, (_, n) => String(n).padStart(width, '0'));
  const dates = [
    ...upTo(10_000, 4).flatMap((year) => [`${year}-02-28`, `${year}-02-29`]),
    ...upTo(14, 2).flatMap((month) => upTo(33, 2).map((day) => `2023-${month}-${day}`)),
  ];
  const { findings } = await run(rules, stream(['v', ...dates].join('\n')));
  expect(findings.map(({ value }) => value)).toEqual(
    dates.filter((date) => parseIsoDate(date) === undefined),
  );
});

test('groups nest, stop early, and are left out when empty', async () => {
  const inner = `<conditionGroup operator="AND">${condition('STARTS_WITH', 1, 'a')}${condition('CONTAINS', 1, 'z')}<conditionGroup operator="OR"/></conditionGroup>`;
  const keyInValue =
    '<condition operator="EQUAL"><firstInput type="Field" key="1"/><secondInput type="Field" value="2"/></condition>';
  const rules = await load(rule(input(1, 'A') + input(2, 'B'), keyInValue + inner, '', 'OR'));
  const { findings } = await run(rules, stream('a,b\nx,x\naz,x\nab,x\n'));
  expect(findings).toMatchObject([{ record: 3, ruleId: 'R', attribute: null, message: 'Failed rule R' }]);
});

test('tags and sources inform, and count only under --fail-on', async () => {
  const excluded = `<excludedField uniqueId="AGE">${ADULT}</excludedField>`;
  const source = `<sources><source id="SF"><inbound><createApproval required="true">${ADULT}</createApproval><updateApproval required="true"><businessRule/></updateApproval><excludedFields>${excluded}${excluded}</excludedFields></inbound><outbound><sendFilter><tags><tag name="Grown"/></tags></sendFilter></outbound></source></sources>`;
  const rules = await load(model(AGE, '', `${source}<tags><tag name="Grown">${ADULT}</tag></tags>`));
  const { brief, summary } = await run(rules, stream('years\n9\n30\n'));
  expect(brief).toEqual([
    '2:source:SF:createApproval',
    '2:source:SF:excludedField',
    '2:source:SF:excludedField#2',
    '2:tag:Grown',
  ]);
  expect([summary.status, rules.warnings]).toEqual(['passed', []]);
  expect((await run(rules, stream('years\n9\n30\n'), { failOn: ['approval'] })).summary.invalid).toBe(1);
});

describe('a field binds by its name, or else its id', () => {
  const XML = model(AGE, step('Adult', ADULT));

  test.each([
    ['both', 'AGE,years\n30,9\n', 'years'],
    ['a title', 'Export, by us, today\nid;age\n1;9\n', 'age'],
    ['JSON', '[{"Age": 9}]', 'Age'],
    ['JSON with the key late', `{"x":"${'x'.repeat(1_100_000)}"}\n{"AGE":30}\n`, 'years'],
    ['a later sheet', workbook({ Notes: [['a'], ['b']], Data: [['AGE'], [9]] }), 'AGE'],
  ])('with %s', async (_, data, column) => {
    expect((await run(await load(XML), stream(data))).findings).toMatchObject([{ record: 1, column }]);
  });

  test('in single records', async () => {
    const findings = await Promise.all(
      [{ AGE: 30 }, { years: 30 }, {}].map((record) => findingsOn(XML, record)),
    );
    expect(findings.map(({ length }) => length)).toEqual([0, 0, 1]);
  });

  test.each([
    [XML, {}, 'x\n1\n', 'no column "years" or "AGE"'],
    [XML, { map: { AGE: 'old' } }, 'AGE\n1\n', 'no column "old" for'],
    [
      model(`${AGE}<field name="age" uniqueId="BAND"/>`, step('Adult', ADULT)),
      {},
      'age\n1\n',
      'no column "years" for',
    ],
  ])('but to nothing else (%#)', async (xml, options, data, words) => {
    await expect(run(await load(xml), stream(data), options)).rejects.toThrow(words);
  });

  test('or by its path when groups share the name', async () => {
    const group = (name) =>
      `<fieldGroup name="${name}"><field name="city" uniqueId="${name}1" required="true"/></fieldGroup>`;
    const findings = await findingsOn(model(group('home') + group('work')), {
      home_city: 'Ely',
      work_city: '',
    });
    expect(findings).toMatchObject([{ column: 'work_city', message: 'work.city is required' }]);
  });
});
