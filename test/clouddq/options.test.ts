import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, createChecker, loadRules } from 'edq-check';
import { describe, expect, it } from 'vitest';
import { cli, folder, jsonLines, ROOT } from '../support/cli.js';
import { configuration, expression, load, NOT_NULL, run, statement, yaml } from './support.js';

const SAMPLE = ['--rules', 'samples/clouddq/rules.yml', 'samples/clouddq/data'];
const CONFIG = configuration({ N: NOT_NULL });
const DATA = 'v,id,name\n,1,a\nx,2,b\n';

describe('options', () => {
  it.each([
    [['id'], undefined, { id: '1' }],
    [['*'], undefined, { id: '1', name: 'a', v: '' }],
    [['id'], ['NAME'], { NAME: 'a' }],
  ])('shows the reference columns %j, or the keys %j', async (columns, keys, key) => {
    const reference_columns = { K: { include_reference_columns: columns } };
    const config = configuration(
      { N: NOT_NULL },
      { binding: { reference_columns_id: 'K' }, reference_columns },
    );
    const { findings, path } = await run(config, DATA, { keys, errorsFile: 'e.csv' });
    expect(findings[0].key).toEqual(key);
    expect(readFileSync(join(path, 'e.csv'), 'utf8')).toContain(`line,${Object.keys(key)},ruleId`);
  });

  it('tolerates invalid records', async () => {
    expect((await run(CONFIG, DATA, { maxFailed: '50%' })).summary).toMatchObject({
      status: 'passed',
      invalid: 1,
    });
    expect((await run(CONFIG, DATA, { failOn: ['@structure'] })).summary).toMatchObject({
      status: 'passed',
      invalid: 0,
    });
  });

  it.each([
    [{ map: { v: 'id' } }, '--map'],
    [{ header: false }, '--no-header'],
    [{ ruleIdsColumn: 'id' }, '--rule-ids-column'],
    [{ threads: 2 }, '--threads'],
    [{ engine: 'scanner' }, '--engine scanner'],
    [{ keys: ['nmae'] }, 'Did you mean "name"'],
    [{ only: ['C'] }, '--only'],
    [{ dqSummaryFile: 't.csv' }, 'is an input'],
  ])('refuses %j', async (options, words) => {
    await expect(run(CONFIG, DATA, options)).rejects.toThrow(words);
  });

  it('refuses to check single records', async () => {
    await expect(createChecker(await load(CONFIG))).rejects.toThrow('createChecker');
  });

  it("refuses CloudDQ's options for other rules", async () => {
    const model = join(ROOT, 'samples/boomi/model.xml');
    await expect(loadRules(model, { params: { a: '1' } })).rejects.toThrow('--param');
    await expect(loadRules(model, { environment: 'test' })).rejects.toThrow('--environment');
    await expect(loadRules(join(ROOT, 'businessrules/customers.xlsx'), { metadata: {} })).rejects.toThrow(
      '--metadata',
    );
    await expect(check(await loadRules(model), 'x.csv', { progressWatermark: false })).rejects.toThrow(
      '--no-progress-watermark',
    );
  });

  it('stops when told to', async () => {
    const stop = new AbortController();
    const options = { signal: stop.signal, onFinding: () => stop.abort(new Error('enough')) };
    await expect(
      check(await load(CONFIG), join(folder({ 't.csv': DATA }), 't.csv'), options),
    ).rejects.toThrow('enough');
  });
});

describe('the command line', () => {
  it('runs the sample, with every kind of output', async () => {
    const out = folder();
    const reports = ['r.html', 'r.xlsx', 'r.xml', 'r.md'].flatMap((name) => ['--report', join(out, name)]);
    const options = [
      '--dq-summary',
      join(out, 'dq.jsonl'),
      '--metadata',
      '{"a": 1}',
      '--param',
      'least=-20',
      '--json',
    ];
    const { exit, stdout, stderr } = await cli([...SAMPLE, ...reports, ...options], ROOT);
    expect({ exit, stderr }).toEqual({ exit: 1, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject({ records: 8, invalid: 3, findings: { total: 4 } });
    expect(jsonLines(join(out, 'dq.jsonl'))[0].metadata_json_string).toBe('{"a": 1}');
  });

  it('runs the selected bindings though another is faulty, and says why it failed', async () => {
    const config = configuration(
      { S: statement('select v from data'), E: expression('v > $n') },
      { binding: { rule_ids: ['S'] } },
    );
    config.rule_bindings.OTHER = { ...config.rule_bindings.B, rule_ids: ['E'] };
    const path = folder({ rules: yaml(config) });
    const { exit, stdout, stderr } = await cli(['--rules', 'rules', '--only', 'b', '-'], path, {
      stdin: 'v\n1\n',
    });
    expect(exit).toBe(1);
    expect(stdout).toContain('But a rule over a whole table failed.');
    expect(stderr).toContain('OTHER');
  });

  it.each([['test'], ['explain', '--record', '1', 'samples/clouddq/data/orders.csv']])(
    'refuses %s',
    async (...command) => {
      const { exit, stderr } = await cli([...command, ...SAMPLE.slice(0, 2)], ROOT);
      expect(exit).toBe(2);
      expect(stderr).toContain('cannot be used');
    },
  );

  it('lets diff see a changed filter, and whose verdict it changes', async () => {
    const narrower = configuration({ N: NOT_NULL }, { filter: 'id > 1' });
    const path = folder({ 'old.yml': yaml(CONFIG), 'new.yml': yaml(narrower), 't.csv': DATA });
    const { exit, stdout } = await cli(['diff', 'old.yml', 'new.yml', 't.csv'], path);
    expect(exit).toBe(1);
    expect(stdout).toMatch(/B\/N.*t\.csv:2/s);
  });

  it('prints the statements', async () => {
    const { exit, stdout } = await cli(['sql', ...SAMPLE, '--only', 'EMAIL'], ROOT);
    expect(exit).toBe(0);
    expect(stdout).toMatch(/__raw1 is the column "email".*'cancelled'.*regexp_matches/s);
  });
});
