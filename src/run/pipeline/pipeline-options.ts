import { EdqCheckError } from '../../model/error.js';
import type { CheckOptions } from '../../model/options.js';

export type Refusal = readonly [given: boolean, option: string, reason: string];

export function refuseOtherOptions(
  { map = {}, ruleIdsColumn, header, threads, engine }: CheckOptions,
  rules: string,
  more: readonly Refusal[] = [],
): void {
  const refusals: readonly Refusal[] = [
    ...more,
    [Object.keys(map).length > 0, '--map', 'name their own columns'],
    [header === false, '--no-header', 'find their columns by name'],
    [ruleIdsColumn !== undefined, '--rule-ids-column', 'choose their records with filters'],
    [threads !== undefined, '--threads', 'run as SQL, which uses every core'],
    [engine === 'interpreter' || engine === 'scanner', `--engine ${engine}`, 'run only as SQL'],
  ];
  const [, option, reason] = refusals.find(([given]) => given) ?? [];
  if (option !== undefined)
    throw new EdqCheckError(
      'bad-option',
      `${option} cannot be used with the rules of ${rules}, which ${reason}. Leave it out.`,
    );
}
