import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { check, loadRules } from 'edq-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { configuration, NOT_NULL } from '../clouddq/support.js';
import { dischema, filter } from '../dve/support.js';
import { folder } from '../support/cli.js';
import { ruleRow, workbook } from '../support/rules.js';

const CLOUDDQ = configuration({ R: NOT_NULL }, { binding: { column_id: 'age' } });
const FILES = {
  't.csv': `id,team,age\n1,red,30\n${'2,red,\n'.repeat(5)}`,
  'r.xlsx': workbook({
    Rules: [ruleRow(1, 'age', ['Population Check'])],
    Checks: [['Check Name', 'Check Type']],
  }),
  'r.yml': stringify(CLOUDDQ),
  'r.json': dischema({ filters: [filter('age IS NOT NULL')] }),
};

test.each(['r.xlsx', 'r.yml', 'r.json'])('%s gives three examples, and its progress', async (name) => {
  const path = folder(FILES);
  const [examples, progress] = [[], []];
  const input = join(path, 't.csv');
  await check(await loadRules(join(path, name)), input, {
    onExample: ({ record }) => examples.push(record),
    onProgress: (latest) => progress.push(latest),
  });
  expect(examples).toEqual([2, 3, 4]);
  expect(progress.at(-1)).toEqual({ input, records: 6, invalid: 5, fraction: name === 'r.json' ? null : 1 });
});

test('with `only`, the faults of other bindings do not stop the loading', async () => {
  const rule_bindings = { ...CLOUDDQ.rule_bindings, C: { ...CLOUDDQ.rule_bindings.B, rule_ids: ['ABSENT'] } };
  const path = join(folder({ 'r.yml': stringify({ ...CLOUDDQ, rule_bindings }) }), 'r.yml');
  await expect(loadRules(path)).rejects.toThrow('ABSENT');
  expect((await loadRules(path, { only: ['B'] })).warnings).toMatchObject([
    { message: expect.stringContaining('ABSENT') },
  ]);
});

test('a dischema warns of a column that its header has twice', async () => {
  const path = folder({ 'r.json': dischema({}, 'CSVFileReader'), 't.csv': 'id,team,age,ID\n1,red,30,2\n' });
  const { warnings } = await check(await loadRules(join(path, 'r.json')), join(path, 't.csv'));
  expect(warnings).toMatchObject([{ code: 'repeated-column', message: expect.stringContaining('"id"') }]);
});

test.skipIf(process.platform === 'win32')(
  'a dischema reads a named pipe once for all its datasets',
  async () => {
    const cwd = folder(FILES);
    spawnSync('mkfifo', ['pipe.csv'], { cwd });
    spawn('sh', ['-c', 'cat t.csv > pipe.csv'], { cwd });
    const rules = JSON.parse(FILES['r.json']);
    rules.contract.datasets.others = rules.contract.datasets.people;
    const loaded = await loadRules(join(folder({ 'r.json': JSON.stringify(rules) }), 'r.json'));
    expect(await check(loaded, join(cwd, 'pipe.csv'))).toMatchObject({ records: 12, invalid: 5 });
  },
);
