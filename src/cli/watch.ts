import { dirname, join } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import type { Rules } from '../index.js';
import { filesOf, locateRules } from '../tools/rules-files.js';
import { Stamper } from './file-stamps.js';
import { loadNamedRules, refuseStreams, type RulesFlags, rulesPath } from './shared-options.js';
import { EXIT, printError, printNote } from './terminal.js';

/** No save can put these right. */
const USAGE_FAULTS = ['usage', 'bad-option'];

export async function watch(
  flags: RulesFlags,
  data: readonly string[],
  outputs: readonly string[],
  check: (rules: Rules) => Promise<void>,
): Promise<never> {
  const { path, isFolder } = await locateRules(rulesPath(flags));
  refuseStreams(data, '--watch');
  const named = [path, ...Object.values(flags.ref ?? {}), ...data];
  const folder = isFolder ? path : dirname(path);
  const stamper = new Stamper(outputs);
  for (let files: readonly string[] = []; ;) {
    const before = stamper.stamps([...named, ...files]);
    let stamps = before;
    const follow = (read: readonly string[]): void => {
      files = read;
      stamps = stamper.stamps([...named, ...read], before);
    };
    try {
      const rules = await loadNamedRules(flags).catch((error: unknown) => {
        // The cure may be a list or script that is not there yet.
        follow([...files, folder, join(folder, 'scripts')]);
        throw error;
      });
      follow(filesOf(rules));
      await check(rules);
    } catch (error) {
      if (!(error instanceof EdqCheckError) || USAGE_FAULTS.includes(error.code)) throw error;
      printError(error.message);
    }
    process.prependListener('SIGINT', stop);
    printNote('Watching the rules and the data. Save either to run again; Ctrl-C stops.');
    const saved = await stamper.nextSave(stamps);
    process.removeListener('SIGINT', stop);
    printNote(`${new Date().toTimeString().slice(0, 8)}  ${saved} has changed.`);
  }
}

function stop(): never {
  process.exit(EXIT.passed);
}
