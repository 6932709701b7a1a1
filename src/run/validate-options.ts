import type { LoadedRules, OptionGroup } from '../engines/program.js';
import { EdqCheckError } from '../model/error.js';
import type { CheckOptions, ReadOptions } from '../model/options.js';
import { validateReadOptions } from '../sources/header.js';

const MOST_THREADS = 64;

type Refusable = keyof ReadOptions | 'nulls' | 'map' | 'ruleIdsColumn' | 'threads' | 'progressWatermark';

/** The group and the flag of each option that a format may refuse. */
const OPTIONS: Record<Refusable | 'validFile' | 'invalidFile' | 'outFolder', [OptionGroup, flag: string]> = {
  validFile: ['splits', '--valid'],
  invalidFile: ['splits', '--invalid'],
  outFolder: ['entityFiles', '--out'],
  encoding: ['reading', '--encoding'],
  delimiter: ['reading', '--delimiter'],
  header: ['noHeader', '--no-header'],
  headerRow: ['reading', '--header-row'],
  quote: ['reading', '--quote'],
  skipAfterHeader: ['reading', '--skip-after-header'],
  footerRows: ['reading', '--footer-rows'],
  sheet: ['reading', '--sheet'],
  records: ['reading', '--records'],
  nulls: ['reading', '--null'],
  progressWatermark: ['watermarks', '--no-progress-watermark'],
  map: ['map', '--map'],
  ruleIdsColumn: ['ruleIds', '--rule-ids-column'],
  threads: ['recordEngines', '--threads'],
};

export function validateOptions({ name, program }: LoadedRules, options: CheckOptions): void {
  const { threads = 1, engine } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new EdqCheckError('bad-option', `--threads needs a whole number from 1 to ${MOST_THREADS}.`);
  validateReadOptions(options);
  const given = Object.entries(OPTIONS).flatMap(([option, entry]) =>
    isGiven(options[option as keyof CheckOptions]) ? [entry] : [],
  );
  if (engine === 'interpreter' || engine === 'scanner') given.push(['recordEngines', `--engine ${engine}`]);
  for (const [group, flag] of given) {
    const reason = program.options[group];
    if (reason !== true)
      throw new EdqCheckError(
        'bad-option',
        `${flag} cannot be used with the rules of ${name}, which ${reason}. Leave it out.`,
      );
  }
}

/** True is the default of each option that is a boolean, and an empty list or object asks for nothing. */
function isGiven(value: unknown): boolean {
  return typeof value === 'object'
    ? Object.keys(value ?? {}).length > 0
    : value !== undefined && value !== true;
}
