import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { parquet, patched, saved, withWideDecimal } from '../support/parquet.js';
import { checkRow, load, ruleRow, run, stream, workbook } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';

const read = async (input, columns: string[], options = {}) =>
  readBack(await showing(...columns), input, options);
const refusal = (reading) =>
  reading.then(
    ({ summary }) => summary.inputs[0].error,
    (error) => error,
  );

describe('values', () => {
  test.each([
    ['0.1::DOUBLE + 0.2::DOUBLE', '0.3'],
    ['1e-7::DOUBLE', '0.0000001'],
    ['-1.5e21::DOUBLE', '-1500000000000000000000'],
    ['9007199254740991::DOUBLE', '9007199254740991'],
    ['0.1::FLOAT', '0.1'],
    ["'nan'::DOUBLE", 'nan'],
    ["'-inf'::FLOAT", '-inf'],
    ['0.5::DECIMAL(2, 2)', '0.50'],
    ["'-0.25'::DECIMAL(38, 38)", `-0.25${'0'.repeat(36)}`],
    ['10.5::DECIMAL(4, 2)', '10.50'],
    ["encode('café \\x41')", 'café \\x41'],
    ["TIMESTAMPTZ '2026-01-02 03:04:05+02'", '2026-01-02T01:04:05Z'],
    ["TIMESTAMPTZ '1500-01-01 00:00:00+00'", '1500-01-01T00:00:00Z'],
    ['true', 'true'],
    ["['0.1', '1e-7', NULL, 'nan']::FLOAT[]", '[0.1,0.0000001,null,"nan"]'],
    [
      "{b: encode('é\"'), '1': [{c: 0.5::DECIMAL(2, 2)}, NULL], t: true}",
      '{"b":"é\\"","1":[{"c":0.50},null],"t":true}',
    ],
    ["MAP {2: [[DATE '2026-01-02']], 1: []}", '{"2":[["2026-01-02"]],"1":[]}'],
    ['{j: \'{"a":1}\'::JSON, i: 9007199254740993}', '{"j":{"a":1},"i":9007199254740993}'],
  ])('%s is read as %s', async (sql, text) => {
    expect((await read(saved(await parquet(`SELECT ${sql} AS a`)), ['a'])).records).toEqual([[text]]);
  });

  test.each([0, 2, 45])('a decimal of 60 digits with %i places is exact', async (scale) => {
    const wholes = [
      0n,
      7n,
      -1n,
      ...fc.sample(fc.bigInt(1n - 10n ** 60n, 10n ** 60n - 1n), { seed: 1, numRuns: 200 }),
    ];
    const rows = wholes.map(
      (whole) => `(unhex('${BigInt.asUintN(208, whole).toString(16).padStart(52, '0')}'))`,
    );
    const texts = wholes.map((whole) => new Decimal(`${whole}e-${scale}`).toFixed(scale));
    const values = `FROM (VALUES ${rows.join(', ')}) t(wide)`;
    const flat = withWideDecimal(await parquet(values), scale);
    expect((await read(stream(flat), ['wide'])).records.flat()).toEqual(texts);
    const nested = withWideDecimal(await parquet(`SELECT {b: 'x'::BLOB, wide: wide} AS a ${values}`), scale);
    expect((await read(saved(nested), ['a'])).records.flat()).toEqual(
      texts.map((text) => `{"b":"x","wide":${text}}`),
    );
  });

  test.each(['fa_IR.UTF-8', 'th_TH.UTF-8'])('times are Gregorian and in UTC under %s', async (LC_ALL) => {
    const cwd = folder({
      'rules.xlsx': workbook({ Rules: [ruleRow(1, 'a', ['Fail'])], Checks: [['Check Name', 'Check Type']] }),
      'data.parquet': await parquet("SELECT TIMESTAMPTZ '2026-01-02 23:04:05+00' AS a"),
    });
    const args = ['--rules', 'rules.xlsx', 'data.parquet', '--invalid', 'bad.csv'];
    await cli(args, cwd, { env: { LC_ALL, TZ: 'Asia/Tehran' } });
    expect(readFileSync(join(cwd, 'bad.csv'), 'utf8')).toContain('2026-01-02T23:04:05Z');
  });
});

describe('names', () => {
  const named = async (second: string) =>
    saved(patched(await parquet('SELECT 1 AS code, 2 AS zzzz'), 'zzzz', second));

  test('that differ in letter case are two columns', async () => {
    expect((await read(await named('CODE'), ['#2', 'code'])).records).toEqual([['2', '1']]);
    expect((await read(await named('CODE'), ['CODE'])).records).toEqual([['2']]);
  });

  test('that repeat are ambiguous, as in CSV', async () => {
    const { code } = await refusal(read(stream('code,code\n1,2\n'), ['code']));
    expect(await refusal(read(await named('code'), ['code']))).toMatchObject({ code });
    expect((await read(await named('code'), ['#2'])).records).toEqual([['2']]);
  });
});

describe('bytes that are not UTF-8', () => {
  const made = async (type: string) =>
    saved(
      patched(
        await parquet(`FROM (VALUES (1, 'ok'::${type}), (2, 'cafQ'::${type})) t(id, town)`),
        'cafQ',
        'caf\xe9',
      ),
    );

  test.each([
    ['BLOB', 'town'],
    ['VARCHAR', 'town'],
    ['VARCHAR', 'id'],
  ])('in a %s are refused by a rule on %s', async (type, column) => {
    const { message } = await refusal(read(await made(type), [column]));
    expect(message).toMatch(/town.*not UTF-8 text, first in record 2/);
  });

  test('draw a warning in a binary column that no rule needs', async () => {
    expect(await read(await made('BLOB'), ['id'])).toMatchObject({
      records: [['1'], ['2']],
      warnings: ['binary-column'],
    });
  });
});

test('a file with a byte of its schema changed is read, or refused as damaged', async () => {
  const bytes = await parquet("SELECT 1 AS a, [{b: 'x'}] AS c");
  const start = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
  const rules = await showing('#1');
  const changes = fc.tuple(fc.integer({ min: start, max: start + 70 }), fc.nat(255));
  for (const [at, byte] of [...fc.sample(changes, { seed: 1, numRuns: 40 }), [bytes.length - 5, 255]]) {
    const error = await refusal(run(rules, saved(Buffer.from(bytes).fill(byte, at, at + 1))));
    if (error) expect(error.code, error.message).toBe('damaged-parquet');
  }
});

test.each([{ footerRows: 1 }, { skipAfterHeader: 1 }, { quote: 'none' }, { records: 'data' }])(
  '%o is refused',
  async (options) => {
    expect(await refusal(read(saved(await parquet('SELECT 1 AS a')), ['a'], options))).toMatchObject({
      code: 'bad-option',
    });
  },
);

describe('a folder of parts', () => {
  const part = (id: number) => parquet(`SELECT ${id} AS id`);

  test.each(['interpreter', 'duckdb'])(
    'is one table on %s, with its folders as text columns',
    async (engine) => {
      const parts = folder({
        _SUCCESS: '',
        'zip=01234/at=10%3A30 caf%C3%A9/part-0.parquet': await part(1),
        'zip=01234/at=10%3A30 caf%C3%A9/.part-0.parquet.crc': 'x',
        'zip=9/at=100%/000000_0': await parquet('SELECT 2 AS ID'),
        'zip=__HIVE_DEFAULT_PARTITION__/at=a=b/part-0.parquet': await part(3),
      });
      expect(await read(parts, ['id', 'zip', 'at'], { engine })).toMatchObject({
        records: [
          ['1', '01234', '10:30 café'],
          ['2', '9', '100%'],
          ['3', '', 'a=b'],
        ],
        warnings: [],
      });
    },
  );

  test('says which parts lack a column, and what was passed over', async () => {
    const parts = folder({
      'k=1/a.parquet': await part(1),
      'k=2/a.parquet': await parquet("SELECT 'x' AS more, 2 AS id"),
      'k=2/b.csv': 'id\n3\n',
      '_temporary/a.parquet': await part(4),
    });
    const { records, summary } = await read(parts, ['id', 'more']);
    expect(records).toEqual([
      ['1', ''],
      ['2', 'x'],
    ]);
    expect(summary.warnings).toMatchObject([
      { code: 'not-checked', message: expect.stringMatching(/_temporary.*b\.csv/) },
      { code: 'parts-differ' },
    ]);
  });

  test('stays separate files where they lie in the folder itself', async () => {
    const parts = folder({ 'part-0.parquet': await part(1), 'part-1.parquet': await part(2), _SUCCESS: '' });
    expect((await read(parts, ['id'])).summary.inputs).toHaveLength(2);
  });

  test.each([
    ['damaged-parquet', { 'k=2/a.parquet': '' }, 'k=1'],
    ['not-a-table', { '_delta_log/0.json': '{}' }, 'k=1'],
    ['no-input', {}, 'orders'],
  ])('is refused with %s', async (code, others, name) => {
    const parts = folder({ [`${name}/a.parquet`]: await part(1), ...others });
    expect(await refusal(read(parts, ['id']))).toMatchObject({ code });
  });
});

describe.each(['auto', 'duckdb'])('a real boolean on %s', (engine) => {
  test.each([
    ['List Check', [true], ['1:2', '2:1']],
    ['List Check', ['true'], ['2:1', '2:2']],
    ['Invalid List Check', [true], ['1:1', '2:2']],
    ['Lookup Check', ['', '', 'flags'], ['1:2', '2:1']],
  ])('is found by a %s with %j, where text must match exactly', async (type, options, findings) => {
    const rules = await load(
      {
        Rules: [ruleRow(1, 'flag', ['c']), ruleRow(2, 'word', ['c'])],
        Checks: [checkRow('c', type, ...options)],
      },
      { 'flags.csv': 'value\nTRUE\n' },
    );
    const data = await parquet("FROM (VALUES (true, 'true'), (false, 'TRUE')) t(flag, word)");
    expect((await run(rules, saved(data), { engine })).brief).toEqual(findings);
  });
});
