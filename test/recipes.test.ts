import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT } from './support/cli.js';
import { checkRow, ruleRow, workbook } from './support/rules.js';

const PAGE = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');

// The list, the start of its entries, what to import and the entry.
const LINES = [
  ['language/checks/check-types.ts', '  population: ', "{ PREFIX } from './prefix.js'", 'prefix: PREFIX'],
  [
    'sources/open-table.ts',
    '  GZIP,',
    "{ openWords } from './words/words-table.js'",
    /^\{ noun:[^`]*/m.exec(PAGE)[0],
  ],
  ['formats/read-rules.ts', 'WORKBOOK, BOOMI', "{ REQUIRED } from './required/format.js'", 'REQUIRED'],
];

test('the recipes for a check type, a source and a format compile and run', { timeout: 300_000 }, () => {
  const root = folder({
    'a.words': '#words ab cd',
    'a.csv': 'word,other\n,1\n',
    'a.required': 'word',
    'a.xlsx': workbook({ Rules: [ruleRow(1, 'word', ['k'])], Checks: [checkRow('k', 'Prefix Check', 'a')] }),
  });
  for (const name of ['src', 'package.json', 'tsconfig.json'])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  for (const [, path, code] of PAGE.matchAll(/^\/\/ (src\/\S+)\n(.*?)^```/gms)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), code);
  }
  for (const [list, first, imported, entry] of LINES) {
    const path = join(root, 'src', list);
    writeFileSync(
      path,
      `import ${imported};\n${readFileSync(path, 'utf8').replace(first, `${entry}, ${first}`)}`,
    );
  }
  const node = (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' }).stdout;
  expect(node('node_modules/typescript/bin/tsc')).toBe('');
  for (const engine of ['interpreter', 'duckdb']) {
    const run = (...args) =>
      JSON.parse(node('dist/cli/main.js', '--json', '--engine', engine, '--rules', ...args));
    expect(run('a.xlsx', 'a.words')).toMatchObject({ valid: 1, invalid: 1, inputs: [{ readAs: 'words' }] });
    expect(run('a.required', 'a.csv').rules).toMatchObject([{ id: 'word', failed: 1 }]);
  }
});
