import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, folder, jsonLines } from '../support/cli.js';
import { checkRow, ruleRow, workbook } from '../support/rules.js';

const RULES = workbook({
  Rules: [
    ruleRow(10, 'a1', ['Population Check']),
    ruleRow(20, 'code', ['digits'], { 'Error Message': '{value} is no code' }),
  ],
  Checks: [checkRow('digits', 'Regex Check', '\\d+')],
});
const DATA = 'name,code\nAda,1\n,x\nBo,\n';
const ARGS = ['--rules', 'rules.xlsx', '--map', 'a1=name'];
const project = (files = {}) => folder({ 'rules.xlsx': RULES, 'data.csv': DATA, ...files });

test('the terminal summary gives the verdict, each rule and where to look', async () => {
  expect(await cli([...ARGS, 'data.csv'], project())).toMatchObject({
    exit: 1,
    stderr: '',
    stdout: `FAILED  1 of 3 records is invalid (33.3%).
data.csv: CSV, UTF-8, comma, header on line 1.

  Rule                                         Severity  Failed  Passed  Skipped
✗ 10  Rule 10                                  Error          1       2        0
    Rule 10 failed
    line 3 (blank)
✗ 20  Rule 20                                  Error          1       1        1
    x is no code
    line 3 "x"

2 findings. To get them all, add --errors findings.csv
`,
  });
});

test('hostile and wide text stays text, within 80 columns', async () => {
  const data = `name,code\nx,"\x1b[2J\u202E\x9b\n${'漢'.repeat(300)}"\n`;
  const { stdout } = await cli([...ARGS, 'data.csv'], project({ 'data.csv': data }));
  expect(stdout).toContain('\\u001B[2J\\u202E\\u009B\\n漢');
  expect(Math.max(...stdout.split('\n').map((line) => line.replaceAll('漢', 'xx').length))).toBe(80);
});

test('--json prints the summary of standard input', async () => {
  const { exit, stdout } = await cli([...ARGS, '--json', '--max-failed', '1', '-'], project(), {
    stdin: DATA,
  });
  const counts = { status: 'passed', records: 3, valid: 2, invalid: 1 };
  expect([exit, JSON.parse(stdout)]).toEqual([
    0,
    {
      version: 1,
      engine: 'interpreter',
      ...counts,
      findings: { total: 2, bySeverity: { Error: 2 }, byCode: { E10: 1, E20: 1 } },
      inputs: [{ name: 'stdin', ...counts, readAs: 'CSV, UTF-8, comma, header on line 1', error: null }],
      rules: [
        { id: '10', label: 'Rule 10', code: 'E10', severity: 'Error', passed: 2, failed: 1, skipped: 0 },
        { id: '20', label: 'Rule 20', code: 'E20', severity: 'Error', passed: 1, failed: 1, skipped: 1 },
      ].map((rule) => ({ ...rule, dimension: null, maxFailed: null, status: 'failed' })),
      warnings: [],
    },
  ]);
});

test('the findings CSV opens in Excel with no formula in it', async () => {
  const path = project({ 'data.csv': 'name,code\n@me,=1+2\nZoë,-5\n1,2,3\n' });
  const { stdout } = await cli(
    [...ARGS, '-q', '--key', 'name', '--key', 'code', '--errors', 'out.csv', 'data.csv'],
    path,
  );
  expect(stdout).toBe('');
  expect(readFileSync(join(path, 'out.csv'), 'utf8').split('\r\n')).toEqual([
    '\uFEFFinput,record,line,name,key.code,ruleId,label,attribute,column,value,code,severity,message',
    "data.csv,1,2,'@me,'=1+2,20,Rule 20,code,code,'=1+2,E20,Error,'=1+2 is no code",
    "data.csv,2,3,Zoë,-5,20,Rule 20,code,code,-5,E20,Error,'-5 is no code",
    expect.stringMatching(/^data.csv,3,4,,,'@structure,,,,,'@structure,'@structure,The record has 3 fields/),
    '',
  ]);
});

test('in a folder, a file that cannot be read does not stop the rest', async () => {
  const path = project({
    'in/a.csv': DATA,
    'in/b.csv': '',
    'in/c.csv': 'code;name\n1;Al\n',
    'in/notes.md': '',
    'in/~$a.xlsx': '',
  });
  const { exit, stdout, stderr } = await cli(
    [...ARGS, '--json', '--errors', 'f.jsonl', '--valid', '{name}.ok.csv', 'in'],
    path,
  );
  expect([exit, ...JSON.parse(stdout).inputs.map(({ status }) => status)]).toEqual([
    2,
    'failed',
    'error',
    'passed',
  ]);
  expect(stderr).toMatch(/notes\.md.*\n.*b\.csv is empty/);
  expect(jsonLines(join(path, 'f.jsonl'))).toHaveLength(2);
  expect(readFileSync(join(path, 'a.ok.csv'), 'utf8')).toBe('name,code\nAda,1\nBo,\n');
  expect(readFileSync(join(path, 'c.ok.csv'), 'utf8')).toBe('code;name\n1;Al\n');
});

test.each([
  [[], 'Examples:'],
  [['data.csv'], '--rules'],
  [ARGS, 'No data'],
  [[...ARGS, '--erors', 'x.csv', 'data.csv'], '--errors'],
  [[...ARGS, '--map', 'a1=other', 'data.csv'], 'twice'],
  [[...ARGS, '--now', '2026-02-30', 'data.csv'], 'real date'],
  [[...ARGS, 'absent.csv'], 'no such file'],
  [[...ARGS, '--errors', 'out.txt', 'data.csv'], '.csv or .jsonl'],
  [[...ARGS, '--errors', 'nowhere/out.csv', 'data.csv'], 'no folder nowhere'],
  [[...ARGS, '--valid', 'v.csv', 'data.csv', '-'], '{name}'],
])('%j is exit 2', async (args, words) => {
  expect(await cli(args, project())).toMatchObject({
    exit: 2,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
});

test('the manual lists every option of --help', async () => {
  const { exit, stdout } = await cli(['--help'], project());
  const manual = readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');
  expect([exit, stdout.match(/--[a-z-]+/g).filter((option) => !manual.includes(option))]).toEqual([0, []]);
});
