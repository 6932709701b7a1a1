import { fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { bareName, type Source } from '../sources/source.js';

/** The file that `--valid` or `--invalid` names for each source. `{name}` is a source's name without its ending. */
export function splitPaths(
  option: string,
  template: string | undefined,
  sources: readonly Source[],
): string[] {
  if (template === undefined) return [];
  if (sources.length > 1 && !template.includes('{name}')) {
    const example = `${option} "{name}.${option.slice(2)}.csv"`;
    throw new EdqCheckError(
      'bad-option',
      `With several inputs, ${option} needs {name} in its file name, as in ${example}.`,
    );
  }
  if (/\.(xlsx|xls|ods|gz|zip|parquet)$/i.test(template)) {
    const message = `${option} writes plain text, which a file named ${template} would not be. End the name in .csv.`;
    throw new EdqCheckError('bad-option', message);
  }
  return sources.map(({ name }) => template.replaceAll('{name}', () => bareName(name)));
}

export function refuseOverwriting(
  inputs: readonly (string | number | undefined)[],
  outputs: readonly string[],
): void {
  const read = new Set(inputs.map((input) => (input === undefined ? undefined : identity(input))));
  const written = new Set<string>();
  for (const output of outputs) {
    const id = identity(output);
    if (id === undefined) continue;
    if (read.has(id)) {
      throw new EdqCheckError(
        'overwrites-input',
        `${output} is an input of this run, so it cannot be an output. Choose another name.`,
      );
    }
    if (written.has(id)) {
      throw new EdqCheckError(
        'same-output',
        `Two outputs would be written to ${output}. Give each its own name.`,
      );
    }
    written.add(id);
  }
}

/** The same for every path and link to one file. Undefined for a device or a pipe, which nothing can overwrite. */
function identity(file: string | number): string | undefined {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stats = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
    if (stats === undefined) return join(realpathSync(dirname(String(file))), basename(String(file)));
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return resolve(String(file));
  }
}
