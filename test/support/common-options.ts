import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { check, loadRules } from 'edq-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { model } from '../boomi/support.js';
import { NOT_NULL, regex, yaml } from '../clouddq/support.js';
import { query } from '../dve/support.js';
import { folder, jsonLines } from './cli.js';
import { checkRow, ruleRow, stream, workbook } from './rules.js';

const binding = (column_id, rule) => ({
  entity_uri: 'bigquery://projects/p/datasets/d/tables/orders',
  column_id,
  row_filter_id: 'F',
  rule_ids: [rule],
});
const filter = (name, reporting_field, expression) => ({
  entity: 'orders',
  name,
  reporting_field,
  expression,
});

/** The same two rules in each format: `name` is given, and `code` is in capitals. `ids` are theirs, by column. */
const FORMATS = {
  workbook: {
    file: 'rules.xlsx',
    content: workbook({
      Rules: [ruleRow('R1', 'name', ['Population Check']), ruleRow('R2', 'code', ['Capitals'])],
      Checks: [checkRow('Capitals', 'Regex Check', '[A-Z]+')],
    }),
    ids: { name: 'R1', code: 'R2' },
    severity: 'Error',
  },
  Boomi: {
    file: 'rules.xml',
    content: model(
      '<field name="name" uniqueId="name" type="STRING" required="true"/>' +
        '<field name="code" uniqueId="code" type="STRING" regex="[A-Z]+"/>',
    ),
    ids: { name: 'field:name:required', code: 'field:code:regex' },
    severity: 'quarantine',
  },
  CloudDQ: {
    file: 'rules.yml',
    content: yaml({
      row_filters: { F: { filter_sql_expr: 'True' } },
      rules: { GIVEN: NOT_NULL, CAPITALS: regex('^[A-Z]+$') },
      rule_bindings: { NAME: binding('name', 'GIVEN'), CODE: binding('code', 'CAPITALS') },
    }),
    ids: { name: 'NAME/GIVEN', code: 'CODE/CAPITALS' },
  },
  dischema: {
    file: 'rules.json',
    content: JSON.stringify({
      contract: {
        datasets: {
          orders: {
            fields: { order_no: 'str', name: 'str', code: 'str' },
            reader_config: { '.csv': { reader: 'CSVFileReader' } },
          },
        },
      },
      transformations: {
        filters: [
          filter('given', 'name', 'name IS NOT NULL'),
          filter('capitals', 'code', "regexp_matches(code, '^[A-Z]+$')"),
        ],
      },
    }),
    ids: { name: 'given', code: 'capitals' },
    severity: 'record',
    fieldRules: ['orders.order_no', 'orders.name', 'orders.code'],
  },
};

const HEADER = ['order_no', 'name', 'code'];
const RECORDS = [
  ['11', 'Ann', 'AB'],
  ['12', '', 'CD'],
  ['13', 'Bo', 'ж'],
  ['14', '', 'x'],
  ['15', 'NA', 'EF'],
];
/** A table that would be taken for the data, but for `--header-row` or `--sheet`. */
const DECOY = [HEADER, ['99', 'Cy', 'decoy']];

/** How the data is saved, and what follows from the options. `failing` has the records that break each rule. */
const PLAIN = {
  above: [],
  header: [HEADER],
  delimiter: ',',
  encoding: 'utf8',
  form: 'file',
  key: undefined,
  failing: { name: [2, 4], code: [3, 4] },
  only: undefined,
  counted: true,
  tolerated: 0,
};

const text = (path) => readFileSync(path, 'utf8');

/** Only the message and what follows it can be in quotes. */
function csvRows(path) {
  const [header, ...rows] = text(path)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
}

/** To a dischema's filter, an empty field is null. */
function expectFindings(got, { findings, key }) {
  expect(got.map((finding) => ({ ...finding, value: finding.value ?? '' }))).toMatchObject(
    findings.map(({ order, ...finding }) => ({ ...finding, ...(key && { key: { [key]: order } }) })),
  );
}

function expectDqSummary(rows, { rules }) {
  const counts = (row) => [row.rows_validated, row.success_count, row.failed_count].map(Number);
  expect(rows.map((row) => [row.rule_id, ...counts(row)]).sort()).toEqual(
    rules.map(({ id, passed, failed }) => [id.split('/').at(-1), 5, passed, failed]).sort(),
  );
}

const split = (name) => ({
  options: ({ at }) => ({ [`${name}File`]: at(name) }),
  verify({ at, onSpark, header, delimiter, encoding, invalid }) {
    const lines = (rows) => rows.map((row) => `${row.join(delimiter)}\n`).join('');
    const records = RECORDS.filter((_, index) => invalid.includes(index + 1) === (name === 'invalid'));
    if (!onSpark)
      return expect(iconv.decode(readFileSync(at(name)), encoding)).toBe(lines([...header, ...records]));
    const files = readdirSync(at(name)).sort();
    const parts = files.filter((file) => file.startsWith('part-')).map((file) => text(join(at(name), file)));
    expect(files).toContain('_SUCCESS');
    expect(parts.filter((part) => !part.startsWith(lines(header)))).toEqual([]);
    expect(parts.map((part) => part.slice(lines(header).length)).join('')).toBe(lines(records));
  },
});

const report = (ending, verify) => ({
  options: ({ at }) => ({ reportFiles: [at(`report.${ending}`)] }),
  verify: (run) => verify(run.at(`report.${ending}`), run),
});

/**
 * Each option by its name, which starts with its flag. `changes` are to `PLAIN`, `needs` are options without which
 * it cannot work, and `verify` looks at its output. An option with no output of its own is seen in the findings.
 */
const OPTIONS = {
  '--key': { options: () => ({ keys: ['order_no'] }), changes: { key: 'order_no' } },
  '--key "Order No"': { options: () => ({ keys: ['Order No'] }), changes: { key: 'Order No' } },
  '--max-failed 3': { options: () => ({ maxFailed: 3 }), changes: { tolerated: 3 } },
  '--max-failed 2': { options: () => ({ maxFailed: 2 }), changes: { tolerated: 2 } },
  '--max-failed 60%': { options: () => ({ maxFailed: '60%' }), changes: { tolerated: 3 } },
  '--max-failed 59%': { options: () => ({ maxFailed: '59%' }), changes: { tolerated: 2 } },
  '--fail-on their severity': { options: ({ severity = 'error' }) => ({ failOn: [severity.toUpperCase()] }) },
  '--fail-on @structure': { options: () => ({ failOn: ['@structure'] }), changes: { counted: false } },
  '--only': { options: ({ ids }) => ({ only: [ids.name] }), changes: { only: 'name' } },

  '--encoding': { options: () => ({ encoding: 'windows-1251' }), changes: { encoding: 'windows-1251' } },
  '--delimiter': { options: () => ({ delimiter: '~' }), changes: { delimiter: '~' } },
  '--header-row': { options: () => ({ headerRow: 3 }), changes: { above: DECOY } },
  '--skip-after-header': {
    options: () => ({ skipAfterHeader: 1 }),
    changes: { below: [HEADER.map(() => 'unit')] },
  },
  '--no-header': {
    options: () => ({ header: false }),
    needs: { map: { name: '#2', code: '#3' } },
    changes: { header: [] },
  },
  '--sheet': { options: () => ({ sheet: 'New' }), changes: { form: 'sheet' } },
  '--null': { options: () => ({ nulls: ['NA'] }), changes: { failing: { name: [2, 4, 5], code: [3, 4] } } },
  'a stream': { changes: { form: 'stream' } },

  onFinding: {
    options: ({ heard }) => ({ onFinding: (finding) => void heard.push(finding) }),
    verify: (run) => expectFindings(run.heard, run),
  },
  '--errors .jsonl': {
    options: ({ at }) => ({ errorsFile: at('errors.jsonl') }),
    verify: (run) => expectFindings(jsonLines(run.at('errors.jsonl')), run),
  },
  '--errors .csv': {
    options: ({ at }) => ({ errorsFile: at('errors.csv') }),
    verify({ at, findings, key }) {
      expect(csvRows(at('errors.csv'))).toMatchObject(
        findings.map(({ order, record, line, ...finding }) => ({
          ...finding,
          record: String(record),
          line: String(line),
          ...(key && { [key]: order }),
        })),
      );
    },
  },
  '--valid': split('valid'),
  '--invalid': split('invalid'),
  '--report .json': report('json', (path, { summary }) => expect(JSON.parse(text(path))).toEqual(summary)),
  '--report .md': report('md', (path, { rules, status }) => {
    expect(text(path)).toContain(`Data quality: ${status.toUpperCase()}`);
    const rows = [...text(path).matchAll(/^\| `?([^ `]+).* \| (\d+) \| \d+% \|/gm)];
    expect(rows.map(([, id, failed]) => [id, Number(failed)]).sort()).toEqual(
      rules.flatMap(({ id, failed }) => (failed > 0 ? [[id, failed]] : [])).sort(),
    );
  }),
  '--report .xml': report('xml', (path, { rules, status }) => {
    const cases = [...text(path).matchAll(/<testcase .*? name="([^" ]+).*>\s*(<failure)?/g)];
    expect(cases.map(([, id, failure]) => [id, failure !== undefined])).toEqual(
      rules.map(({ id, failed }) => [id, failed > 0 && status === 'failed']),
    );
  }),
  '--report .html': report('html', (path, { rules, invalid }) => {
    for (const words of [`${invalid.length} of 5 records are invalid`, 'ж', ...rules.map(({ id }) => id)])
      expect(text(path)).toContain(words);
  }),
  '--report .xlsx': report('xlsx', (path, { findings, invalid, key, fieldRules }) => {
    const { Sheets } = XLSX.read(readFileSync(path));
    const rows = (sheet) => XLSX.utils.sheet_to_json(Sheets[sheet], { defval: '' });
    expect(rows('Findings')).toMatchObject(
      findings.map(({ record, line, ruleId, value, order }) => ({
        Record: record,
        Line: line,
        Rule: ruleId,
        Value: value,
        ...(key && { [key]: order }),
      })),
    );
    // A dischema's report has DVE's Error Summary instead.
    expect(rows('Invalid records').map((row) => HEADER.map((column) => row[column]))).toEqual(
      fieldRules ? [] : invalid.map((record) => RECORDS[record - 1]),
    );
  }),
  '--dq-summary': {
    options: ({ at }) => ({ dqSummaryFile: at('dq.jsonl') }),
    verify: (run) => expectDqSummary(jsonLines(run.at('dq.jsonl')), run),
  },
  '--history': {
    options: ({ at }) => ({ historyFile: at('history.duckdb') }),
    async verify(run) {
      const attach = `ATTACH '${run.at('history.duckdb').replaceAll("'", "''")}' AS h (READ_ONLY)`;
      expectDqSummary(await query(`${attach}; FROM h.dq_summary`), run);
    },
  },
};

const READING = [
  '--encoding',
  '--delimiter',
  '--header-row',
  '--skip-after-header',
  '--no-header',
  '--sheet',
  '--null',
];

/** What each format refuses, in a message that names the flag. Everything else must work. */
const REFUSED = {
  workbook: [],
  Boomi: [],
  CloudDQ: ['--engine interpreter', '--engine scanner', '--no-header', '--fail-on their severity'],
  dischema: ['--engine interpreter', '--engine scanner', '--valid', '--invalid', ...READING],
};

/** The inputs that Spark refuses, and the words for them. A dischema has readers of its own. */
const NOT_ON_SPARK = { '--sheet': 'spreadsheet', 'a stream': 'stream' };

const ALONE = Object.entries(OPTIONS).map(([name, { verify }]) => (verify ? [name] : [name, 'onFinding']));

/** A run on Spark takes seconds, so there these stand in for `ALONE`. */
const TOGETHER = [
  [
    ...['--key', '--max-failed 60%', '--fail-on their severity', '--encoding', '--delimiter', '--header-row'],
    ...['onFinding', '--errors .csv', '--valid', '--invalid', '--dq-summary', '--history'],
    ...Object.keys(OPTIONS).filter((name) => name.startsWith('--report')),
  ],
  ['--only', '--fail-on @structure', '--no-header', '--null', '--errors .jsonl'],
  ['--key "Order No"', '--max-failed 2', 'onFinding', '--errors .csv', '--report .xlsx'],
];

/** Saves the rules and the data for these options, and works out what a run should give. */
function prepare(format, engine, names) {
  const chosen = names.map((name) => OPTIONS[name]);
  const setting = Object.assign({ ...PLAIN, ...FORMATS[format] }, ...chosen.map(({ changes }) => changes));
  const {
    above,
    header,
    below = [],
    delimiter,
    encoding,
    form,
    failing,
    only,
    counted,
    tolerated,
    ids,
  } = setting;
  const rows = [...above, ...header, ...below, ...RECORDS];
  const data =
    form === 'sheet'
      ? workbook({ Old: DECOY, New: rows })
      : iconv.encode(rows.map((row) => `${row.join(delimiter)}\n`).join(''), encoding);
  const dataFile = form === 'sheet' ? 'orders.xlsx' : 'orders.csv';
  const path = folder({ [setting.file]: setting.content, [dataFile]: data });
  const at = (name) => join(path, name);

  const columns = only ? [only] : ['name', 'code'];
  const findings = RECORDS.flatMap((values, index) =>
    columns
      .filter((column) => failing[column].includes(index + 1))
      .map((column) => ({
        record: index + 1,
        line: above.length + header.length + below.length + index + 1,
        ruleId: ids[column],
        column: header.length > 0 ? column : `#${HEADER.indexOf(column) + 1}`,
        value: values[HEADER.indexOf(column)],
        order: values[0],
      })),
  );
  const invalid = counted ? [...new Set(findings.map(({ record }) => record))] : [];
  const rules = [
    ...(only ? [] : (setting.fieldRules ?? [])).map((id) => [id, 0]),
    ...columns.map((column) => [ids[column], failing[column].length]),
  ].map(([id, failed]) => ({ id, passed: 5 - failed, failed, skipped: 0 }));
  const status = invalid.length > tolerated ? 'failed' : 'passed';
  const run = { ...setting, at, onSpark: isSpark(engine), heard: [], findings, invalid, rules, status };

  const given = chosen.map(({ options }) => options?.(run) ?? {});
  const options = Object.assign({ engine }, ...given, {
    reportFiles: given.flatMap(({ reportFiles = [] }) => reportFiles),
  });
  const input = form === 'stream' ? stream(data) : at(dataFile);
  const start = async (more = {}) =>
    check(await loadRules(at(setting.file)), [input], { ...options, ...more });
  return { chosen, run, start };
}

const isSpark = (engine) => engine.startsWith('sc://');

async function expectToWork(format, engine, names) {
  const { chosen, run, start } = prepare(format, engine, names);
  const summary = await start(Object.assign({}, ...chosen.map(({ needs }) => needs)));
  const local = engine === 'scanner' && run.form === 'sheet' ? 'interpreter' : engine;
  expect(summary).toMatchObject({
    engine: run.onSpark ? 'spark' : local,
    status: run.status,
    records: 5,
    valid: 5 - run.invalid.length,
    invalid: run.invalid.length,
    findings: { total: run.findings.length },
    rules: run.rules,
  });
  for (const { verify } of chosen) await verify?.({ ...run, summary });
}

const expectRefusal = (attempt, words) =>
  expect(attempt).rejects.toMatchObject({ name: 'EdqCheckError', message: expect.stringContaining(words) });

/** Holds each format, on each of these engines, to the same behaviour under the options that they all share. */
export function testCommonOptions(engines: string[]) {
  const pairs = Object.keys(FORMATS).flatMap((format) => engines.map((engine) => [format, engine]));
  describe.each(pairs)('%s rules on %s', (format, engine) => {
    if (REFUSED[format].includes(`--engine ${engine}`)) {
      test('are refused', () => expectRefusal(prepare(format, engine, []).start(), `--engine ${engine}`));
      return;
    }
    const refusals = {
      ...(isSpark(engine) && format !== 'dischema' && NOT_ON_SPARK),
      ...Object.fromEntries(
        REFUSED[format].filter((name) => name in OPTIONS).map((name) => [name, name.split(' ')[0]]),
      ),
    };
    test.each(Object.entries(refusals))('refuse %s', (name, words) =>
      expectRefusal(prepare(format, engine, [name]).start(), words),
    );

    // A dischema's keys are its fields, and not the columns of a header.
    if (format !== 'dischema') {
      test('refuse a --key that two columns could be', () => {
        const { run, start } = prepare(format, engine, []);
        writeFileSync(run.at('orders.csv'), 'id,name,code,id\n1,,AB,2\n');
        return expectRefusal(start({ keys: ['id'] }), '2 columns');
      });
    }

    const isTaken = (name) => !(name in refusals);
    const runs = [
      ...(isSpark(engine) ? [] : ALONE.filter((names) => names.every(isTaken))),
      ...TOGETHER.map((names) => names.filter(isTaken)),
    ];
    test.each(runs.map((names) => [names.join(', '), names]))('take %s', (_, names) =>
      expectToWork(format, engine, names),
    );
  });
}
