import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runNode } from './npm.js';

// An incremental build does not notice that its output has been deleted.
if (!existsSync(join(ROOT, 'dist')))
  rmSync(join(ROOT, 'node_modules/.cache/tsc.tsbuildinfo'), { force: true });
runNode([join(ROOT, 'node_modules/typescript/bin/tsc')]);
