import { didYouMean, nameKey, quote } from '../../model/names.js';
import { scriptFault } from '../sandbox/script-function.js';
import type { CheckDefinition, CheckType, NamedCheck } from './check-type.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    script: { source: string };
  }
}

/** Text that could only be a file name: as code it would fail on every record. */
const FILE_NAME =
  /^(?!(?:true|false|value|input1|row|return|output1|this|new|typeof|throw)(?![\w-]))[\p{L}_][\p{L}\d_ -]*(?:\.js)?$/iu;

const SCRIPT_CHECK: NamedCheck = {
  name: 'Script',
  options: [1, 2],
  async read(options) {
    return { kind: 'script', source: isJavaScript(options) ? await readSource(options) : '' };
  },
};

function isJavaScript(options: CheckDefinition): boolean {
  const { text, place } = options.option(2);
  if (['', 'javascript', 'js'].includes(nameKey(text))) return true;
  const message =
    nameKey(text) === 'groovy'
      ? 'The script is in Groovy, but only JavaScript runs. Rewrite it, and put javascript in this cell.'
      : `${quote(text)} is not a script language: only JavaScript runs. Put javascript in this cell, or leave it empty.`;
  options.fault('script-language', place, message);
  return false;
}

async function readSource(options: CheckDefinition): Promise<string> {
  const { text, place } = options.option(1);
  const name = text.trim();
  const named = name === '' ? undefined : await options.namedScript(name);
  if (name === '') {
    options.fault(
      'missing-script',
      place,
      'Option 1 is empty. Type the script here, or the name of its file.',
    );
  } else if (named === undefined && FILE_NAME.test(name)) {
    const hint = didYouMean(
      name,
      (await options.scriptNames()).flatMap((file) => [file.replace(/\.js$/i, ''), file]),
    );
    options.fault(
      'missing-script',
      place,
      `There is no script ${quote(name)} in the folder scripts beside the rules.${hint}`,
    );
  } else {
    const fault = scriptFault(named ?? text);
    if (fault !== undefined)
      options.fault('bad-script', place, named === undefined ? fault : `In ${quote(name)}: ${fault}`);
  }
  return named ?? text;
}

export function scriptLines(source: string): string[] {
  return source.trim().split(/\r\n?|\n/);
}

export const SCRIPT: CheckType<'script'> = {
  names: [SCRIPT_CHECK],
  describe: (_, { check }) => ({ verb: 'pass', rest: `the script ${quote(check.name)}` }),
  tags: () => [],
  listed: ({ source, ...rest }) => ({
    noun: 'script',
    items: scriptLines(source).map((line) => line.trim()),
    rest,
  }),
};
