import { basename, dirname } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { nameKey } from '../model/names.js';
import type { RuleSet } from '../model/rule-set.js';
import { ByteWindow } from '../sources/byte-window.js';
import { fileChunks } from '../sources/read-file.js';
import { isWorkbook } from '../sources/sheets/signature.js';
import { isXml } from '../sources/xml/signature.js';
import { type ConfigFile, configFilesIn, isConfigFile } from './clouddq/config-files.js';
import { isDischema } from './dve/signature.js';
import { findRules } from './find-rules.js';
import { rejectCloudDqOptions, type RulesOptions } from './rules-options.js';

const HEAD_BYTES = 4096;

/** Tells the format by content. Throws `faulty-rules` with every fault when the rules cannot be run. */
export async function readRules(name: string, options: RulesOptions): Promise<RuleSet> {
  const { path, isFolder } = await findRules(name);
  if (isFolder) {
    const files = await configFilesIn(path);
    return files.length > 0
      ? readConfiguration(
          name,
          path,
          files.map((file) => ({ path: file })),
          options,
        )
      : readBook(name, path, null, options);
  }
  const chunks = fileChunks(path);
  const window = new ByteWindow(chunks);
  try {
    // Only the head, since a data file given by mistake can be huge.
    await window.fill(HEAD_BYTES);
    if (isWorkbook(window.bytes)) {
      await window.fill(Infinity);
      return await readBook(name, path, window.bytes, options);
    }
    if (isDischema(path, window.bytes)) {
      const { readDischema } = await import('./dve/read-dischema.js');
      return await readDischema(name, path, options);
    }
    if (!isXml(window.bytes)) {
      if (window.bytes.length > 0 && isConfigFile(path, window.bytes))
        return await readConfiguration(name, path, [{ path, opened: window }], options);
      throw notRules(path, window.bytes.length === 0);
    }
    rejectCloudDqOptions(options, path);
    const { readBoomi } = await import('./boomi/read-boomi.js');
    return await readBoomi(name, path, window, options);
  } finally {
    await chunks.return(undefined);
  }
}

async function readConfiguration(
  name: string,
  path: string,
  files: readonly ConfigFile[],
  options: RulesOptions,
): Promise<RuleSet> {
  const { readCloudDq } = await import('./clouddq/read-clouddq.js');
  return readCloudDq(name, path, files, options);
}

/** With no bytes, the path is a folder of CSV files. */
async function readBook(
  name: string,
  path: string,
  bytes: Buffer | null,
  options: RulesOptions,
): Promise<RuleSet> {
  rejectCloudDqOptions(options, path);
  const [{ openCsvFolder, openWorkbook }, { buildRuleSet }] = await Promise.all([
    import('./workbook/book.js'),
    import('./workbook/build-rule-set.js'),
  ]);
  return buildRuleSet(
    name,
    await (bytes === null ? openCsvFolder(path) : openWorkbook(path, bytes)),
    options,
  );
}

function notRules(path: string, isEmpty: boolean): EdqCheckError {
  const advice =
    nameKey(basename(path)) === 'rules.csv'
      ? `For rules kept as CSV files, give the folder that holds them: --rules ${dirname(path)}`
      : 'Rules are a workbook (.xlsx, .xls or .ods), a folder with Rules.csv and Checks.csv, a Boomi model (.xml), CloudDQ files (.yml) or a DVE dischema (.json). ' +
        `If this is the data to check, put it last: edq-check --rules rules.xlsx ${path}`;
  return new EdqCheckError('not-rules', `${path} is ${isEmpty ? 'empty' : 'not a rules file'}. ${advice}`);
}
