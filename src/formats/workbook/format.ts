import type { LoadedRules } from '../../engines/program.js';
import { isWorkbook } from '../../sources/sheets/signature.js';
import type { Format, RulesFile, RulesOptions } from '../format.js';

async function readBook({ name, path, window }: RulesFile, options: RulesOptions): Promise<LoadedRules> {
  const [{ openCsvFolder, openWorkbook }, { buildRuleSet }] = await Promise.all([
    import('./book.js'),
    import('./build-rule-set.js'),
  ]);
  await window?.fill(Infinity);
  return buildRuleSet(name, await (window ? openWorkbook(path, window.bytes) : openCsvFolder(path)), options);
}

export const WORKBOOK: Format = {
  name: 'workbook',
  description: 'a workbook (.xlsx, .xls or .ods)',
  endings: ['.xlsx', '.xlsm', '.xls', '.ods'],
  options: [],
  recognises: ({ window }) => window !== undefined && isWorkbook(window.bytes),
  read: readBook,
};

/** A workbook's sheets as files. It takes any folder, so it stands last among the formats. */
export const CSV_FOLDER: Format = {
  ...WORKBOOK,
  description: 'a folder with Rules.csv and Checks.csv',
  endings: [],
  recognises: ({ window }) => window === undefined,
};
