import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { check } from 'edq-check';
import { expect, onTestFinished, test } from 'vitest';
import { cli, folder, start } from '../support/cli.js';
import { checkRow, load, ruleRow, stream, workbook } from '../support/rules.js';

const Checks = [checkRow('filled', 'Population Check')];
const SHEETS = { Rules: [ruleRow(1, 'a', ['filled'])], Checks };
const filesNamed = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 'a\n1\n']));

test.each([
  ['*.csv', ['a1.csv', 'a22.csv', 'b (1).csv', 'c?.csv', 'cc.csv']],
  ['a?.csv', ['a1.csv']],
  ['b (?).*', ['b (1).csv']],
  ['c?.csv', ['c?.csv']],
  ['20*/x.csv', ['2025/x.csv', '2026/x.csv']],
  ['202?', ['2025/x.csv', '2026/x.csv']],
  ['.*.csv', ['.h.csv']],
])('the name %s stands for %j', async (pattern, names) => {
  const plain = ['cc.csv', 'c?.csv', 'b (1).csv', 'a22.csv', 'a1.csv', '2026/x.csv', '2025/x.csv'];
  const path = folder(filesNamed(...plain, '.h.csv', '~$a.csv'));
  const { inputs } = await check(await load(SHEETS), join(path, pattern));
  expect(inputs.map(({ name }) => relative(path, name))).toEqual(names);
});

test('a pattern that matches nothing ends the run, even beside one that does', async () => {
  const path = folder({ ...filesNamed('a.csv'), 'rules.xlsx': workbook(SHEETS) });
  const { exit, stderr } = await cli(['--rules', 'rules.xlsx', '*.csv', '*.tsv'], path);
  expect([exit, stderr]).toEqual([2, expect.stringContaining('No file matches *.tsv')]);
});

test('--watch sees a new file that matches', async () => {
  const path = folder({ ...filesNamed('a.csv'), 'rules.xlsx': workbook(SHEETS) });
  const { child } = start(['--rules', 'rules.xlsx', '--watch', '--json', '*.csv'], path);
  onTestFinished(() => void child.kill());
  await once(child.stdout, 'data');
  writeFileSync(join(path, 'b.csv'), 'a\n1\n');
  expect((await once(child.stdout, 'data'))[0]).toContain('b.csv');
});

test("a folder's warning lists hidden data files, but no locks, drafts or settings", async () => {
  const path = folder(
    filesNamed('a.csv', '.b.csv', '~$a.xlsx', '.a.csv.host.1-2-3.partial', '._a.csv', '.DS_Store'),
  );
  const { warnings } = await check(await load(SHEETS), path);
  expect(warnings.map(({ message }) => message.match(/".*"/)?.[0])).toEqual(['".b.csv"']);
});

test.each([
  ['1 2', ['1', '2']],
  ['2 3', ['2 3']],
  ['no name  1', ['1', 'no name']],
  ['1 2 3', undefined],
  ['1 9', undefined],
])('--only "%s" runs %j', async (only, ids) => {
  const Rules = ['1', '2', '3', '2 3', 'no name'].map((id) => ruleRow(id, 'a', ['filled']));
  const summary = check(await load({ Rules, Checks }), stream('a\n1\n'), { only: [only] });
  if (ids === undefined) await expect(summary).rejects.toMatchObject({ code: 'unknown-rule' });
  else expect((await summary).rules.map(({ id }) => id)).toEqual(ids);
});

test('--fail-on takes spaces for commas', async () => {
  const Rules = ['Error', 'Very bad', 'Note'].map((severity, id) =>
    ruleRow(id + 1, 'a', ['filled'], { 'Error Severity': severity }),
  );
  const { rules } = await check(await load({ Rules, Checks }), stream('a,b\n,1\n'), {
    failOn: ['very bad Error'],
  });
  expect(rules.map(({ status }) => status)).toEqual(['failed', 'failed', 'informational']);
});

test.each([[{ a: 'first name b=x n=1' }], [{ a: 'first name', b: 'x n=1' }]])(
  '--map %j starts a pair only at a known attribute',
  async (map) => {
    const rules = await load({ Rules: [ruleRow(1, 'a', ['filled']), ruleRow(2, 'b', ['filled'])], Checks });
    const summary = await check(rules, stream('first name,x,x n=1\n1,1,\n'), { map });
    expect([summary.rules.map(({ failed }) => failed), summary.warnings]).toEqual([[0, 1], []]);
  },
);
