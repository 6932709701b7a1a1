import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT, runNode } from './npm.js';

runNode([join(ROOT, 'node_modules/typescript/bin/tsc')]);

const wasm = 'dist/engines/scanner/kernel/kernel.wasm';
runNode([
  join(ROOT, 'node_modules/assemblyscript/bin/asc.js'),
  'src/engines/scanner/kernel/assembly/index.ts',
  ...`-o ${wasm} -O3 --enable simd --runtime stub`.split(' '),
]);

// Loading each module by itself would take a third of a short run, so the command line is bundled.
// As CommonJS, one file can still leave each library unloaded until a run needs it.
// Threads, child processes and the kernel are found by file name beside the code that uses them, and dist/bundle
// lies as deep as dist/cli and dist/formats, so paths relative to a module hold in both forms.
const outdir = join(ROOT, 'dist/bundle');
rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: ROOT,
  entryPoints: [
    'dist/cli/main.js',
    'dist/engines/scanner/threads/worker.js',
    'dist/language/sandbox/child.js',
    'dist/sources/sheets/legacy-worker.js',
  ],
  entryNames: '[name]',
  outdir,
  bundle: true,
  format: 'cjs',
  banner: { js: "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  define: { 'import.meta.url': 'moduleUrl' },
  platform: 'node',
  packages: 'external',
});
writeFileSync(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');

copyFileSync(join(ROOT, wasm), join(outdir, 'kernel.wasm'));
