import { appendFileSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { check } from 'edq-check';
import { describe, expect, test } from 'vitest';
import { configuration, regex, run as runCloudDq } from '../clouddq/support.js';
import { filter, submissions } from '../dve/support.js';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, stream } from '../support/rules.js';

const oneCheck = (check, files = {}) =>
  load({ Rules: [ruleRow(1, 'id', ['k'])], Checks: [checkRow('k', ...check)] }, files);

describe.each(['interpreter', 'duckdb'])('with the engine %s', (engine) => {
  describe.each([
    ['Lookup Check', 'code', '', 'known'],
    ['SQL Check', 'id in (select code from known)'],
  ])('the reference data of a %s', (...check) => {
    const against = async (row) =>
      run(await oneCheck(check, { 'known.csv': `code,name\n1,a\n${row}\n3,c\n` }), stream('id\n1\n2\n4\n'), {
        engine,
      });

    test('is used when it is whole', async () => {
      expect((await against('2,b')).brief).toEqual(['3:1']);
    });

    test.each(['2,b,extra', '2,"b'])('ends the run if it has the row %s', async (row) => {
      await expect(against(row)).rejects.toMatchObject({
        code: 'unreadable-row',
        message: expect.stringContaining('known.csv:3'),
      });
    });
  });

  // Rule 1 fails records 1 and 2, and rule 2 fails record 2.
  test.each([
    [2, 1, 'passed', 'tolerated'],
    ['50%', 1, 'passed', 'tolerated'],
    [2, 0, 'failed', 'tolerated'],
    [1, 4, 'failed', 'failed'],
    ['', 1, 'failed', 'failed'],
  ])('Max Failed %j under --max-failed %i: the run has %s', async (own, maxFailed, status, ofRule) => {
    const rules = await load({
      Rules: [
        ruleRow(1, 'a', ['Population Check'], { 'Max Failed': own }),
        ruleRow(2, 'b', ['Population Check']),
      ],
    });
    const { summary } = await run(rules, stream('id,a,b\n1,,x\n2,,\n3,x,x\n4,x,x\n'), { engine, maxFailed });
    expect([summary.status, summary.rules[0].status, summary.invalid]).toEqual([status, ofRule, 2]);
  });
});

// The first finding comes after the whole of the first reading. The file is far longer than what is read ahead,
// so the second reading has not then come to its end, whenever it began.
describe.each([
  ['interpreter', ['Unique Check']],
  ['scanner', ['Unique Check']],
  ['duckdb', ['Regex Check', '[1-9]\\d*']],
])('an input that the engine %s reads twice for %j', (engine, rule) => {
  const record = (id) => `${id},${'x'.repeat(4000)}\n`;
  const data = `id,text\n${record(0)}${Array.from({ length: 2000 }, (_, id) => record(id)).join('')}`;

  async function checkWhile(change) {
    const path = folder({ 'data.csv': data });
    const file = join(path, 'data.csv');
    const outcome = await check(await oneCheck(rule), [file], {
      engine,
      validFile: join(path, 'valid.csv'),
      onFinding: ({ record }) => record === 1 && change(file),
    }).catch((error) => error);
    return { outcome, files: readdirSync(path).sort() };
  }

  test('is checked if it stays as it is', async () => {
    expect(await checkWhile(() => {})).toMatchObject({
      outcome: { records: 2001, invalid: 2 },
      files: ['data.csv', 'valid.csv'],
    });
  });

  test.each([
    ['gains', (file) => appendFileSync(file, record(0))],
    ['loses', (file) => truncateSync(file, data.length - record(1999).length)],
  ])('ends the run, with no output, if it %s a record', async (_, change) => {
    expect(await checkWhile(change)).toMatchObject({
      outcome: { code: 'input-changed', message: expect.stringContaining('data.csv') },
      files: ['data.csv'],
    });
  });
});

describe('the counts of a submission', () => {
  test('take a record from those that passed a nested field once, however many findings it has', async () => {
    const fields = { marks: { model: 'mark', is_array: true } };
    const contract = {
      schemas: { mark: { fields: { a: 'int', b: 'int' } } },
      datasets: { people: { fields } },
    };
    const good = { a: 1, b: 2 };
    const marks = [
      [
        { a: 'x', b: 'y' },
        { ...good, a: 'z' },
      ],
      [{ ...good, b: 'x' }],
      [good],
      [good],
    ];
    const { summary } = await submissions(
      {},
      {
        'rules.json': JSON.stringify({ contract, transformations: {} }),
        'people.json': JSON.stringify(marks.map((marks) => ({ marks }))),
      },
    ).run({}, 'people.json');
    expect(summary).toMatchObject({
      records: 4,
      invalid: 2,
      rules: [{ id: 'people.marks', passed: 2, failed: 4, skipped: 0 }],
    });
  });

  test('have no more invalid records than records when a step makes up record indexes', async () => {
    const columns = ['id', 'team', 'age', '__record_index__ + 3 AS __record_index__'];
    const { summary, findings } = await submissions({
      rules: [
        { operation: 'select', entity: 'people', columns, new_entity_name: 'copies' },
        { operation: 'union', entity: 'people', target: 'copies' },
      ],
      filters: [filter('id < 0')],
    }).run();
    expect(findings.map(({ record }) => record)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(summary).toMatchObject({ status: 'failed', records: 3, valid: 0, invalid: 3 });
  });
});

test('an Excel report has one row for a record whose findings come from the database in two portions', async () => {
  // A portion has 2,048 rows, which is no multiple of three.
  const ids = Array.from({ length: 700 }, (_, index) => index + 1);
  const file = join(folder(), 'report.xlsx');
  const rules = configuration({ A: regex('a'), B: regex('b'), C: regex('c') });
  await runCloudDq(rules, `v\n${ids.map((id) => `x${id}\n`).join('')}`, { reportFiles: [file] });
  const rows = XLSX.utils.sheet_to_json(XLSX.read(readFileSync(file)).Sheets['Invalid records']);
  expect(rows.map((row) => [row.Record, row.v, row.Problems.match(/(?<=\[B\/)\w/g).join('')])).toEqual(
    ids.map((id) => [id, `x${id}`, 'ABC']),
  );
});
