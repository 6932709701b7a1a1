import type { Contract } from '../contract/contract.js';
import { EdqCheckError } from '../../../model/error.js';
import { didYouMean, nameKey, quote, quoteAll } from '../../../model/names.js';
import type { CheckOptions } from '../../../model/options.js';
import { type Refusal, refuseOtherOptions } from '../../../run/pipeline/pipeline-options.js';

export function refuseForSubmissions(options: CheckOptions, rules: string): void {
  const read = 'say in their reader_config how a file is read';
  const split = 'turn a file into entities, which --out writes';
  const refusals: readonly Refusal[] = [
    [options.validFile !== undefined, '--valid', split],
    [options.invalidFile !== undefined, '--invalid', split],
    [options.encoding !== undefined, '--encoding', read],
    [options.delimiter !== undefined, '--delimiter', read],
    [options.header === false, '--no-header', read],
    [options.headerRow !== undefined, '--header-row', read],
    [options.sheet !== undefined, '--sheet', read],
    [(options.nulls ?? []).length > 0, '--null', read],
    [options.progressWatermark === false, '--no-progress-watermark', 'check every record of every file'],
  ];
  refuseOtherOptions(options, rules, refusals);
}

/** The fields of `--key` stand in for each dataset's reporting fields. */
export function withKeys(contract: Contract, keys: readonly string[] = []): Contract {
  if (keys.length === 0) return contract;
  const all = [...new Set(contract.datasets.flatMap(({ fields }) => fields.map(({ name }) => name)))];
  const named = (names: readonly string[], key: string): string[] =>
    names.filter((name) => nameKey(name) === nameKey(key));
  const unknown = keys.find((key) => named(all, key).length === 0);
  if (unknown !== undefined) {
    const advice = didYouMean(unknown, all) || ` The fields are ${quoteAll(all)}.`;
    throw new EdqCheckError(
      'missing-column',
      `--key names ${quote(unknown)}, which no dataset has.${advice}`,
    );
  }
  const datasets = contract.datasets.map((dataset) => {
    const names = dataset.fields.map(({ name }) => name);
    return { ...dataset, reportingFields: [...new Set(keys.flatMap((key) => named(names, key)))] };
  });
  return { ...contract, datasets };
}
