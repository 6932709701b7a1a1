import { createChecker } from 'edq-check';
import { describe, expect, test } from 'vitest';
import { checkRow, conditionRow, load, ruleRow, run, stream } from '../support/rules.js';

const counts = ({ rules }) => rules.map(({ passed, failed, skipped }) => [passed, failed, skipped].join('/'));
const Checks = [
  checkRow('x', 'List Check', 'x'),
  checkRow('short', 'Max Length Check', 2),
  checkRow('throws', 'Script', 'if (value === "y") throw new Error("no y"); true'),
  checkRow('loops', 'Script', 'while (value === "y"); true'),
];

test.each([
  [['x'], {}, '1/1/4'],
  [['Population Check', 'x'], {}, '1/5/0'],
  [['No Data Check', 'x'], {}, '4/2/0'],
  [['throws', 'x'], {}, '5/1/0'],
  [['x'], { blanks: 'check' }, '1/5/0'],
  [['short'], { blanks: 'check' }, '6/0/0'],
])('blanks under %j with %j', async (checks, settings, expected) => {
  const rules = await load({ Rules: [ruleRow(1, 'v', checks)], Checks }, {}, { settings });
  const data = 'n,v\n1,x\n2,y\n3,\n4,   \n5,\u00A0\u200B\uFEFF\x07\n6,NULL\n';
  expect(counts((await run(rules, stream(data), { nulls: ['NULL'] })).summary)).toEqual([expected]);
});

describe('conditions', () => {
  const data = 'a,b\nx,x\nx,y\ny,x\ny,y\n,x\n';
  const gated = (Conditions) =>
    load({ Rules: [ruleRow(1, '', ['Fail'], { Condition: 'c' })], Conditions, Checks });

  test.each([
    ['Attributes', 'x', 'AND', ['a', 'b'], [1]],
    ['Attributes', 'x', '', ['a', 'b'], [1]],
    ['Attributes', 'x', 'OR', ['a', 'b'], [1, 2, 3, 5]],
    ['Attributes', 'x', 'NOT', ['a'], [3, 4, 5]],
    ['Checks', 'a', 'OR', ['x', 'No Data Check'], [1, 2, 5]],
    ['Checks', 'a', 'AND', ['x', 'loops'], [1, 2]],
    ['Checks', 'a', 'NOT', ['throws'], [3, 4]],
  ])('%s of %s, %s %j', async (type, subject, operator, entries, records) => {
    const { findings } = await run(
      await gated([conditionRow('c', subject, type, operator, ...entries)]),
      stream(data),
    );
    expect(findings.map(({ record }) => record)).toEqual(records);
  });

  test('a script that throws in a condition fails the rule with its reason', async () => {
    const Rules = [ruleRow(1, 'b', ['short'], { Condition: 'c' })];
    const rules = await load({
      Rules,
      Conditions: [conditionRow('c', 'a', 'Checks', 'OR', 'throws', 'short')],
      Checks,
    });
    const { findings, brief } = await run(rules, stream(data));
    expect(brief).toEqual(['3:1', '4:1']);
    expect(findings[0].message).toMatch(/^Rule 1 failed .*"throws".*no y/);
  });

  test('shared conditions cost their number, not their paths', async () => {
    const levels = Array.from({ length: 150 }, (_, level) =>
      conditionRow(
        level === 0 ? 'c' : `c${level}`,
        '',
        'Conditions',
        level % 2 ? 'OR' : 'AND',
        `c${level + 1}`,
        `c${level + 1}`,
      ),
    );
    const rules = await gated([...levels, conditionRow('c150', 'a', 'Checks', '', 'x')]);
    expect((await run(rules, stream(data))).brief).toEqual(['1:1', '2:1']);
  });
});

test('a finding holds the value as it came, its key and its filled message', async () => {
  const Rules = [ruleRow(1, 'a1', ['x'], { 'Error Message': '{value}/{A1}/{id}/{other} {' })];
  const rules = await load({ Rules, Checks }, {}, { settings: { trim: 'yes' } });
  const { findings } = await run(rules, stream('id,Name\n7, x \n8, $&{id}\n'), {
    map: { A1: 'name' },
    keys: ['id'],
  });
  expect(findings).toEqual([
    {
      input: 'stream',
      record: 2,
      line: 3,
      key: { id: '8' },
      ruleId: '1',
      label: 'Rule 1',
      attribute: 'a1',
      column: 'Name',
      value: ' $&{id}',
      code: 'E1',
      severity: 'Error',
      message: ' $&{id}/ $&{id}/8/{other} {',
    },
  ]);
});

describe('choosing rules and judging the run', () => {
  const Rules = [
    ruleRow(10, 'a', ['x']),
    ruleRow(20, 'b', ['x'], { 'Error Severity': 'Warning' }),
    ruleRow(30, 'gone', ['x'], { Disable: 'Yes' }),
  ];
  const data = 'a,b,ids\ny,y,10\nx,y,\nx,x,"20, 30|10"\nx,x,40\n';

  test.each([
    [{}, ['1:10', '1:20', '2:20'], 2, 'failed'],
    [{ only: ['10'], map: { b: 'absent' } }, ['1:10'], 1, 'failed'],
    [{ ruleIdsColumn: 'ids' }, ['1:10', '2:20', '4:@structure'], 3, 'failed'],
    [{ failOn: ['ERROR'], maxFailed: 1 }, ['1:10', '1:20', '2:20'], 1, 'passed'],
    [{ failOn: ['warning'], ruleIdsColumn: 'ids' }, ['1:10', '2:20', '4:@structure'], 2, 'failed'],
    [{ maxFailed: '50%' }, ['1:10', '1:20', '2:20'], 2, 'passed'],
    [{ maxFailed: '49.99999999999999999%' }, ['1:10', '1:20', '2:20'], 2, 'failed'],
  ])('%j', async (options, findings, invalid, status) => {
    const { brief, summary } = await run(await load({ Rules, Checks }), stream(data), options);
    expect([brief, summary.invalid, summary.status]).toEqual([findings, invalid, status]);
  });

  test.each([
    [{ only: ['11'] }, 'Did you mean "10"?'],
    [{ only: ['30'] }, 'disabled'],
    [{ only: [] }, 'no rule'],
    [{ only: '10' }, 'array of strings'],
    [{ threads: 0 }, '--threads'],
    [{ failOn: ['Errors'] }, 'Did you mean "Error"?'],
    [{ maxFailed: '101%' }, '--max-failed'],
    [{ maxFailed: -1 }, '--max-failed'],
    [{ keys: ['idz'] }, '--key ids'],
    [{ map: { a: 'p', b: 'q' } }, /"p".*\n.*"q"/],
    [{ engine: 'interpeter' }, 'Did you mean "interpreter"?'],
  ])('%j is refused', async (options, words) => {
    await expect(run(await load({ Rules, Checks }), stream(data), options)).rejects.toThrow(words);
  });

  test.each([
    ['2', {}, 'tolerated', 'failed'],
    ['2', { maxFailed: 1 }, 'tolerated', 'passed'],
    ['50%', { only: ['20'] }, 'tolerated', 'passed'],
    ['49%', { maxFailed: 4 }, 'failed', 'failed'],
    ['0', { maxFailed: 1, failOn: ['Error'] }, 'informational', 'passed'],
  ])('a rule with Max Failed %s, and %j', async (own, options, ruleStatus, status) => {
    const rules = await load({
      Rules: [Rules[0], { ...Rules[1], 'Max Failed': own, Dimension: 'Validity' }],
      Checks,
    });
    const { summary } = await run(rules, stream(data), options);
    expect(summary.rules.at(-1)).toMatchObject({ status: ruleStatus, maxFailed: own, dimension: 'Validity' });
    expect([summary.status, summary.invalid]).toEqual([status, options.failOn ? 1 : 2]);
  });

  test('--fail-on warns of rules that it leaves with no say', async () => {
    const rules = await load({
      Rules: [...Rules, ruleRow(40, 'a', ['x'], { 'Error Severity': '' })],
      Checks,
    });
    const { summary } = await run(rules, stream(data), { only: ['10', '40'], failOn: ['Warning'] });
    expect(summary.warnings.map(({ code }) => code)).toEqual(['no-severity', 'no-rule-counts']);
  });

  test('mapping a tag that no rule uses is a warning', async () => {
    const { summary } = await run(await load({ Rules, Checks }), stream(data), { map: { aa: 'a' } });
    expect(summary.warnings).toMatchObject([
      { code: 'unknown-attribute', message: expect.stringContaining('"a"?') },
    ]);
  });
});

test('a pattern that would run for ever ends the run, naming the check and the record', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'v', ['slow'])],
    Checks: [checkRow('slow', 'Regex Check', '(a*)*(a*)*\\1\\2b')],
  });
  await expect(run(rules, stream(`v\n${'a'.repeat(5000)}\n`))).rejects.toThrow(/"slow".*stream:2/);
});

test('a checker judges single records, also at the same time', async () => {
  const rules = await load({ Rules: [ruleRow(1, 'a1', ['Population Check', 'short', 'throws'])], Checks });
  const checker = await createChecker(rules, { map: { a1: 'name' } });
  const records = [
    { name: 'x' },
    { name: '' },
    {},
    { name: null },
    { Name: 123 },
    { other: 1, name: 'y' },
    { name: 0 },
  ];
  const results = await Promise.all(records.map((record) => checker.check(record)));
  await expect(checker.check('x')).rejects.toThrow('plain object');
  await checker.close();
  expect(results.map((findings) => findings.map(({ value }) => value))).toEqual([
    [],
    [''],
    [''],
    [''],
    ['123'],
    ['y'],
    [],
  ]);
  await expect(checker.check({})).rejects.toThrow('closed');
});
