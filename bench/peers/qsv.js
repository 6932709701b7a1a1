import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { workPath } from '../work-folder.js';
import { PEER_RULES } from './constraints.js';

const env = { QSV_NO_UPDATE: '1' };

// The published crate (16.1.0) does not compile, so qsv runs only where one of its own binaries is on the PATH.
function installedVersion() {
  const { stdout } = spawnSync('qsv', ['--version'], { encoding: 'utf8', env: { ...process.env, ...env } });
  return /^qsv \d+\.\d+\.\d+/.exec(stdout ?? '')?.[0];
}

// qsv reads an empty field as null, which `pattern` and the lengths pass over.
const KEYWORDS = {
  required: () => ({ type: 'string' }),
  empty: () => ({ type: 'null' }),
  fail: () => ({ not: {} }),
  pattern: (pattern) => ({ pattern }),
  barredPattern: (pattern) => ({ not: { type: 'string', pattern } }),
  minLength: (minLength) => ({ minLength }),
  maxLength: (maxLength) => ({ maxLength }),
  values: (values) => ({ enum: [...values, null] }),
  barredValues: (values) => ({ not: { enum: values } }),
};

function conditionSchema({ column, values, negated }) {
  const schema = values ? { enum: values } : { type: 'null' };
  return [column, negated ? { not: schema } : schema];
}

function jsonSchema() {
  const properties = {};
  const allOf = [];
  for (const { column, constraints, conditions } of PEER_RULES) {
    const parts = Object.entries(constraints).map(([kind, option]) => KEYWORDS[kind](option));
    const schema = Object.assign({}, ...parts);
    const property = (properties[column] ??= {});
    if (conditions.length > 0)
      allOf.push({
        if: { properties: Object.fromEntries(conditions.map(conditionSchema)) },
        then: { properties: { [column]: schema } },
      });
    else if (Object.keys(schema).some((keyword) => keyword in property)) (property.allOf ??= []).push(schema);
    else Object.assign(property, schema);
  }
  return { $schema: 'https://json-schema.org/draft/2020-12/schema', type: 'object', properties, allOf };
}

function counts({ stderr }) {
  const match = /([\d,]+) out of ([\d,]+) records invalid/.exec(stderr);
  if (!match) throw new Error(`qsv gave no counts:\n${stderr}`);
  const [invalid, records] = match.slice(1).map((text) => Number(text.replaceAll(',', '')));
  return { records, invalid };
}

export const qsv = {
  title: 'qsv validate',
  install: () => installedVersion() !== undefined,
  rival(data) {
    const schema = workPath('qsv-schema.json');
    writeFileSync(schema, JSON.stringify(jsonSchema()));
    return {
      name: installedVersion(),
      command: ['qsv', 'validate', data, schema],
      env,
      outputs: ['valid', 'invalid', 'validation-errors.tsv'].map((suffix) => `${data}.${suffix}`),
      exitCodes: [1],
      counts,
    };
  },
};
