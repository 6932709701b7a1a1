import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/rules.js';

/** Everything that a run gives, but for the engine's name. */
export async function everything(rules, folder, options, errors = 'findings.csv') {
  const [errorsFile, validFile, invalidFile] = [errors, 'valid.csv', 'invalid.csv'].map((name) =>
    join(folder, name),
  );
  const { summary, findings } = await run(rules, join(folder, 'data.csv'), {
    ...options,
    errorsFile,
    validFile,
    invalidFile,
  });
  const { engine, ...rest } = summary;
  const files = [errorsFile, validFile, invalidFile].map((path) => readFileSync(path, 'latin1'));
  return {
    engine,
    results: { summary: rest, findings: findings.map((finding) => JSON.stringify(finding)), files },
  };
}
