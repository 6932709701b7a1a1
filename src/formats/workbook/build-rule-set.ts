import type { LoadedRules } from '../../engines/program.js';
import { RECORD_PROGRAM } from '../../engines/record-program.js';
import { quote } from '../../model/names.js';
import type { AttributeColumn } from '../../model/rule-set.js';
import { cellPlace } from '../../sources/sheets/sheet.js';
import type { RulesOptions } from '../format.js';
import { faultyRules, Problems } from '../problems.js';
import type { Book } from './book.js';
import { Catalogue } from './catalogue.js';
import { readChecks } from './checks.js';
import { readConditions } from './conditions.js';
import { findRulesSheet, findSheet, warnOfIgnoredSheets } from './find-sheets.js';
import { ATTRIBUTES, CHECKS, CONDITIONS, type Layout, RULES, SETTINGS } from './layouts.js';
import { Lists } from './lists.js';
import { inCellOrder } from './places.js';
import { isGiven, readRows, type Rows } from './rows.js';
import { readRuleRows } from './rules.js';
import { readSettings } from './settings.js';

export async function buildRuleSet(name: string, book: Book, options: RulesOptions): Promise<LoadedRules> {
  const problems = new Problems();
  const lists = new Lists(book, options.refs ?? {});
  const rulesSheet = await findRulesSheet(book, problems);
  const usedSheets = [rulesSheet.name];
  const rowsOf = async <L extends Layout>(layout: L): Promise<Rows<L>> => {
    const grid = await findSheet(book, layout, problems);
    if (grid !== undefined) usedSheets.push(grid.name);
    return readRows(grid, layout, problems);
  };

  const settings = readSettings(await rowsOf(SETTINGS), options.settings ?? {}, problems);
  const attributes = readAttributes(await rowsOf(ATTRIBUTES), problems);
  const checkSettings = {
    ignoreListCase: settings['list-case'] === 'ignore',
    regexAnywhere: settings['regex-match'] === 'anywhere',
    decimal: settings.decimal,
  };
  const checkRows = await rowsOf(CHECKS);
  const checks = await readChecks(
    checkRows,
    { settings: checkSettings, lists, folder: book.folder },
    problems,
  );
  const names = await readConditions(await rowsOf(CONDITIONS), checks, settings.decimal, problems);
  const ruleRows = readRows(rulesSheet, RULES, problems);
  const { rules, disabledIds, enabled } = await readRuleRows(ruleRows, names, settings.blanks, problems);
  if (rules.length === 0 && ruleRows.state === 'whole') {
    const advice = disabledIds.length > 0 ? 'Clear Disable for at least one.' : 'Add one below the header.';
    problems.fault('no-rules', cellPlace(rulesSheet.name, 0, 1), `There is no rule to run. ${advice}`);
  }
  await warnOfIgnoredSheets(book, new Set([...usedSheets, ...lists.usedSheets]), problems);
  lists.warnOfUnusedRefs(problems);

  const { faults, warnings } = problems.settle();
  options.onWorkbook?.({ book, usedSheets, checkRows: checkRows.rows, names, lists, enabled, warnings });
  const order = book.sheets.map((sheet) => sheet.name);
  if (faults.length > 0) throw faultyRules(book.path, inCellOrder(faults, order));
  const files = [...book.folder.filesRead];
  return {
    name,
    rules,
    disabledIds,
    attributes,
    trim: settings.trim === 'yes',
    decimal: settings.decimal,
    files,
    warnings: inCellOrder(warnings, order),
    program: RECORD_PROGRAM,
  };
}

function readAttributes({ rows }: Rows<typeof ATTRIBUTES>, problems: Problems): AttributeColumn[] {
  const tags = new Catalogue<string>('attribute');
  return rows.flatMap((row) => {
    const [tag, column] = [row.field('Attribute'), row.field('Column')];
    problems.add(row);
    if (!isGiven(tag, problems, 'Type the tag that rules use for this column, such as a1.')) return [];
    tags.define(tag, column.trimmed, problems);
    // A sheet that only describes its attributes is no fault: --map can still bind them.
    if (column.state === 'no-column') {
      const message = `There is no column ${quote(column.header)}, so this sheet binds no attribute. Add it, or use --map.`;
      problems.warn('missing-column', column.place, message);
    }
    return column.state === 'filled' ? [{ tag: tag.trimmed, column: column.trimmed }] : [];
  });
}
