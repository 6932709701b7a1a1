import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// The stages of src/, in order. Code imports only from its own stage and from earlier ones.
const stages = [
  'model',
  'system',
  'sql',
  'kernel',
  'tables',
  'patterns',
  'values',
  'templates',
  'formula',
  'sandbox',
  'checks',
  'formats',
  'engines',
  'reports',
  'run',
  'authoring',
  'index',
  'cli',
];

// A format knows nothing of engines, an engine nothing of formats, and a report nothing of either.
const strangers = { engines: ['formats'], reports: ['formats', 'engines'] };

function importRule(stage, position) {
  const barred = [...stages.slice(position + 1), ...(strangers[stage] ?? [])];
  const patterns = barred.map((name) => ({
    regex: `^\\.{1,2}/(\\.\\./)*${name}${name === 'index' ? '\\.js$' : '/'}`,
    message: `${stage} must not import from ${name}: see docs/architecture.md.`,
  }));
  return {
    files: [`src/${stage}/**/*.ts`, `src/${stage}.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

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
  ...stages.map(importRule),
);
