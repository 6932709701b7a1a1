import { EdqCheckError } from '../model/error.js';
import { quote, quoteAll } from '../model/names.js';
import type { LoadOptions } from './load-options.js';
import type { Problems } from './problems.js';
import type { WorkbookReading } from './workbook/reading.js';

export interface RulesOptions extends LoadOptions {
  /** The bindings that will run, where that is known. The faults of others do not stop them. */
  readonly only?: readonly string[];
  /** Called once a workbook has been read, even a faulty one. */
  readonly onWorkbook?: (reading: WorkbookReading) => void;
}

/** For a format with neither settings nor reference data. `format` is in the plural: `Boomi rules`. */
export function rejectOptions(
  { refs = {}, settings = {} }: RulesOptions,
  format: string,
  problems: Problems,
): void {
  const names = Object.keys(settings);
  if (names.length > 0) {
    const message = `--set gives ${quoteAll(names)}, but ${format} have no settings. Leave it out.`;
    throw new EdqCheckError('unknown-setting', message);
  }
  for (const name of Object.keys(refs)) {
    const message = `--ref gives ${quote(name)}, but ${format} use no reference data. Leave it out.`;
    problems.warn('unused-reference', null, message);
  }
}

export function rejectCloudDqOptions(
  { params = {}, environment, metadata }: RulesOptions,
  path: string,
): void {
  const given = { '--param': Object.keys(params)[0], '--environment': environment, '--metadata': metadata };
  const [option] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
  if (option === undefined) return;
  const message = `${option} is for CloudDQ ${option === '--param' ? 'and DVE ' : ''}rules, which ${path} does not hold. Leave it out.`;
  throw new EdqCheckError('bad-option', message);
}
