import { basename, dirname } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { nameKey } from '../model/names.js';
import type { RuleSet } from '../model/rule-set.js';
import { fileChunks } from '../tables/read-file.js';
import { isWorkbook } from '../tables/sheets/signature.js';
import { findRules } from './find-rules.js';
import { openCsvFolder, openWorkbook } from './workbook/book.js';
import { buildRuleSet, type WorkbookOptions } from './workbook/build-rule-set.js';

/** Throws `faulty-rules` with every fault when the rules cannot be run. */
export async function readRules(name: string, options: WorkbookOptions): Promise<RuleSet> {
  const { path, isFolder } = await findRules(name);
  const book = isFolder ? await openCsvFolder(path) : await openWorkbook(path, await workbookBytes(path));
  return buildRuleSet(name, book, options);
}

/** Stops at the first chunk of anything else, since a data file given by mistake can be huge. */
async function workbookBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of fileChunks(path)) {
    chunks.push(Buffer.from(chunk));
    if (!isWorkbook(chunks[0])) break;
  }
  if (chunks.length > 0 && isWorkbook(chunks[0])) return Buffer.concat(chunks);
  const advice =
    nameKey(basename(path)) === 'rules.csv'
      ? `For rules kept as CSV files, give the folder that holds them: --rules ${dirname(path)}`
      : 'Rules are a workbook (.xlsx, .xls or .ods), or a folder with Rules.csv and Checks.csv. ' +
        `If this is the data to check, put it last: edq-check --rules rules.xlsx ${path}`;
  throw new EdqCheckError(
    'not-rules',
    `${path} is ${chunks.length > 0 ? 'not a workbook' : 'empty'}. ${advice}`,
  );
}
