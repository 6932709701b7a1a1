import { spawnSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER } from './cluster.js';

const VERSION = '4.1.4';

/** Returns Spark's home folder. Only the jars and scripts of the Python package are used. */
export function installSpark() {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
  if (spawnSync(java, ['-version']).status !== 0) throw new Error('Spark needs Java 17 or 21. Install one.');
  const target = join(FOLDER, VERSION);
  if (!existsSync(target)) {
    const partial = `${target}.partial`;
    rmSync(partial, { recursive: true, force: true });
    const pip = `-m pip install --no-deps --no-compile pyspark==${VERSION} --target`.split(' ');
    if (spawnSync('python3', [...pip, partial], { stdio: ['ignore', 2, 2] }).status !== 0)
      throw new Error(`pyspark ${VERSION} could not be installed. It needs Python 3.10 or later, with pip.`);
    renameSync(partial, target);
  }
  return join(target, 'pyspark');
}
