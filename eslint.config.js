import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// The layers of src/, in order. Code imports only from its own layer and from earlier ones.
const LAYERS = 'model system language sources backends outputs engines formats run tools index cli'.split(
  ' ',
);

// The earlier layers that are barred all the same. The command line is a client of the library and the tools.
const STRANGERS = {
  formats: ['outputs'],
  cli: ['language', 'sources', 'backends', 'engines', 'formats', 'run'],
};

const FORMATS = readdirSync(new URL('src/formats', import.meta.url)).filter((name) => !name.endsWith('.ts'));

// The code that all formats and back ends share reaches one only through its interface.
const PLUG_INS = ['backends/duckdb', 'backends/spark', ...FORMATS.map((name) => `formats/${name}`)];
const SHARED = ['outputs', 'engines', 'run'];

const barredFrom = (layer) => [
  ...LAYERS.slice(LAYERS.indexOf(layer) + 1),
  ...(STRANGERS[layer] ?? []),
  ...(SHARED.includes(layer) ? PLUG_INS : []),
];

/** `no-restricted-imports` does not see `import()`, with which the heavy parts are loaded. */
function importRule(folder, barred) {
  const path = `/^(\\.\\.\\x2f)+(${barred.join('|').replaceAll('/', '\\x2f')})(\\x2f|\\.js$)/`;
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration)[source.value=${path}]`;
  const message = `${folder} must not import this: see docs/architecture.md.`;
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { 'no-restricted-syntax': ['error', { selector, message }] },
  };
}

const importRules = [
  ...LAYERS.map((layer) => importRule(layer, barredFrom(layer))),
  ...FORMATS.map((name) =>
    importRule(`formats/${name}`, [...barredFrom('formats'), ...FORMATS.filter((other) => other !== name)]),
  ),
  // Parquet is read by DuckDB.
  importRule('sources/parquet', barredFrom('backends')),
];

export default typescript.config(
  { ignores: ['dist/', 'bench/.work/', '.spark/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['businessrules/scripts/*.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { value: 'readonly', input1: 'readonly', row: 'readonly', output1: 'writable' },
    },
  },
  ...importRules,
);
