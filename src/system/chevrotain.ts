import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as Chevrotain from 'chevrotain';

/** The package's entry loads hundreds of lodash-es modules. Its one-file build, which it does not export, is over 20 times quicker. */
export async function loadChevrotain(): Promise<typeof Chevrotain> {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve('chevrotain'));
  return (await import(new URL('../chevrotain.min.mjs', entry).href)) as typeof Chevrotain;
}
