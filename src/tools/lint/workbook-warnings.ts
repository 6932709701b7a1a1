import { findCheckType } from '../../formats/workbook/checks.js';
import { isListHeader } from '../../formats/workbook/headings.js';
import type { ListEntry } from '../../formats/workbook/list-column.js';
import type { WorkbookReading } from '../../formats/workbook/reading.js';
import type { Diagnostic } from '../../model/error.js';
import { counted, nameKey, quote } from '../../model/names.js';
import { cellPlace } from '../../sources/sheets/sheet.js';
import { listsAsRead } from '../lists-as-read.js';
import { excelDamage, type Use } from './excel-damage.js';
import { riskyPattern } from './risky-patterns.js';

const USES: readonly (readonly [RegExp, Use])[] = [
  [/List Check$/, 'list'],
  [/Regex Check$/, 'regex'],
  [/Character Check$/, 'characters'],
  [/^(Script|Formula)$/, 'code'],
];
const NO_LIST =
  /help|read ?me|note|about|change|history|version|cover|instruction|guide|drop-?down|choices|^tests?$/i;
const LONGEST_ENTRY = 40;

/** What only the cells show, and a rule set does not. */
export async function workbookWarnings(reading: WorkbookReading): Promise<Diagnostic[]> {
  return [
    ...unusedNames(reading),
    ...(await unusedSheets(reading)),
    ...(await hiddenRows(reading)),
    ...damagedOptions(reading),
    ...damagedRules(reading),
  ];
}

function unusedNames({ names: { checks, conditions } }: WorkbookReading): Diagnostic[] {
  return Object.entries({ check: checks, condition: conditions }).flatMap(([noun, { defined }]) =>
    defined
      .definitions()
      .filter(({ used }) => !used)
      .map(({ name: { trimmed, place } }) => ({
        code: `unused-${noun}`,
        place,
        message: `No rule or condition uses the ${noun} ${quote(trimmed)}. Name it in a rule, or remove it.`,
      })),
  );
}

async function unusedSheets({ book, usedSheets, lists, checkRows }: WorkbookReading): Promise<Diagnostic[]> {
  const options = checkRows.flatMap((row) =>
    (['Option 1', 'Option 2', 'Option 3'] as const).map((header) => nameKey(row.field(header).trimmed)),
  );
  const named = new Set([...options, ...options.map((option) => option.split('!')[0])]);
  const warnings: Diagnostic[] = [];
  for (const sheet of book.sheets) {
    const { name, title } = sheet;
    const used =
      usedSheets.includes(name) ||
      lists.usedSheets.has(name) ||
      named.has(nameKey(title)) ||
      named.has(nameKey(name));
    if (used || NO_LIST.test(title) || lists.suggestedSheets.has(title)) continue;
    // A file beside the rules may be data of any size, so only a sheet is looked into.
    const rows = book.noun === 'sheet' ? (await sheet.read([])).rows : [];
    const texts = rows.map(({ cells }) => cells.flatMap((cell) => cell?.text ?? []));
    const isColumn = texts.every((row) => row.length === 1 && row[0].length <= LONGEST_ENTRY);
    if (rows.length < 2 || !(isColumn || isListHeader(texts[0][0] ?? '', title))) continue;
    const message = `The sheet ${quote(name)} looks like a list, but no check uses it. Name it in Option 2 of a check, or remove it.`;
    warnings.push({ code: 'unused-list', place: cellPlace(name, 0, rows[0].line), message });
  }
  return warnings;
}

async function hiddenRows(reading: WorkbookReading): Promise<Diagnostic[]> {
  const { book, enabled } = reading;
  const hidden = new Set<string>();
  for (const sheet of book.noun === 'sheet' ? book.sheets : [])
    for (const line of (await sheet.read([])).hiddenLines ?? []) hidden.add(`${sheet.name}!${line}`);
  const isHidden = ({ place }: { place: string }): boolean =>
    hidden.has(place.replace(/![A-Z]+(?=\d+$)/, '!'));
  const rules = enabled
    .map(({ rule }) => rule)
    .filter(isHidden)
    .map(({ id, place }) => ({
      place,
      message: `The rule ${quote(id)} is in a hidden or filtered row, but still runs. Show the row, and to switch the rule off, type Yes under Disable.`,
    }));
  const entries = listsAsRead(reading).flatMap((list) => {
    const unseen = list.entries.filter(isHidden);
    if (unseen.length === 0) return [];
    const [{ text, place }] = unseen;
    const message = `The list ${quote(list.name)} has ${counted(unseen.length, 'hidden or filtered row')}, starting with ${quote(text)}. Hidden entries still count: show them, and delete any that should not.`;
    return [{ place, message }];
  });
  return [...rules, ...entries].map((warning) => ({ code: 'hidden-row', ...warning }));
}

function damagedOptions({ checkRows, lists }: WorkbookReading): Diagnostic[] {
  return checkRows.flatMap((row) => {
    const type = findCheckType(row.field('Check Type').trimmed)?.name ?? '';
    const use = USES.find(([pattern]) => pattern.test(type))?.[1];
    if (use === undefined) return [];
    const named = [row.field('Option 2'), row.field('Option 3')].map(
      ({ place }) => lists.asRead.get(place) ?? [],
    );
    const groups: (readonly ListEntry[])[] = [[row.field('Option 1')], ...named];
    return groups.flatMap((entries) => [
      ...excelDamage(entries, use),
      ...(use === 'regex' ? entries.flatMap(riskyPattern) : []),
    ]);
  });
}

function damagedRules({ enabled, names }: WorkbookReading): Diagnostic[] {
  const codes = enabled.flatMap(({ row }) => [row.field('Rule ID'), row.field('Error Code')]);
  const tests = names.conditions.defined.definitions().flatMap(({ item }) => item.tests);
  const formulas = [...enabled.map(({ rule }) => rule.condition), ...tests].flatMap((condition) => {
    const { name = '', place = null } = condition?.kind === 'check' ? condition.check : {};
    return name.startsWith('=') && place !== null ? [{ text: name, place }] : [];
  });
  return [
    ...codes.filter(({ cell }) => cell?.kind === 'date').flatMap((field) => excelDamage([field], 'list')),
    ...formulas.flatMap((formula) => excelDamage([formula], 'code')),
  ];
}
