import type {
  CheckDefinition,
  CheckSettings,
  Entry,
  OptionNumber,
} from '../../language/checks/check-type.js';
import { trimBlanks } from '../../model/blank.js';
import { EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';
import { toNfc } from '../../model/nfc.js';
import { readReferenceTable } from '../../sources/reference-table.js';
import type { Problems } from '../problems.js';
import type { RulesFolder } from './folder.js';
import type { Lists } from './lists.js';
import type { Field } from './rows.js';

const SCRIPTS = 'scripts';

export interface CheckSources {
  readonly settings: CheckSettings;
  readonly lists: Lists;
  readonly folder: RulesFolder;
}

export function checkOptions(
  option: (number: OptionNumber) => Field,
  { settings, lists, folder }: CheckSources,
  problems: Problems,
): CheckDefinition {
  return {
    settings,
    option,
    entries: () => gatherEntries(option, lists, problems),
    reference: (name, place) => lists.table(name, place, problems),
    referenceColumns: (reference, wanted) => readReferenceTable(reference, wanted, (table) => table.columns),
    inspectSql: async (sql) => (await import('../../backends/translate/user-sql.js')).inspectSql(sql),
    namedScript: async (name) => {
      const file = (await folder.find(trimBlanks(name), ['', '.js'], SCRIPTS)).at(0);
      return file && folder.readText(await folder.pathOf(file), problems);
    },
    scriptNames: () => folder.list(SCRIPTS),
    fault: (code, place, message) => problems.fault(code, place, message),
  };
}

/** A file that cannot be read is a fault at the cell that names it, so that it hides no other fault. */
export async function orFault<Result>(
  read: () => Result | Promise<Result>,
  place: string,
  problems: Problems,
): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof EdqCheckError)) throw error;
    problems.fault('unreadable-file', place, error.message);
    return undefined;
  }
}

async function gatherEntries(
  option: (number: OptionNumber) => Field,
  lists: Lists,
  problems: Problems,
): Promise<Entry[]> {
  const [single, sheet, reference] = [option(1), option(2), option(3)];
  const read = async (field: Field, from: () => Promise<Entry[]>): Promise<Entry[]> =>
    (field.state === 'filled' && (await orFault(from, field.place, problems))) || [];
  const named = [
    { field: sheet, entries: await read(sheet, () => lists.fromSheet(sheet, problems)) },
    { field: reference, entries: await read(reference, () => lists.fromReferenceData(reference, problems)) },
  ].filter(({ field }) => field.state === 'filled');
  for (const { field, entries } of named) lists.asRead.set(field.place, entries);
  const all = [...(single.text === '' ? [] : [single]), ...named.flatMap(({ entries }) => entries)];
  if (all.length > 0 && named.length === 0) lists.warnOfSheetAsValue(single, problems);
  if (all.length === 0 && named.length === 0) {
    const message =
      'The check has nothing to compare with. Type a value in Option 1, the name of a sheet in Option 2, or the name of reference data in Option 3.';
    problems.fault('missing-option', single.place, message);
  }
  for (const { field, entries } of problems.faulty ? [] : named) {
    if (entries.length > 0) continue;
    const message = `The list ${quote(field.trimmed)} has no entries, apart from any header. Fill it, or name another.`;
    problems[all.length === 0 ? 'fault' : 'warn']('empty-list', field.place, message);
  }
  return all.map(({ text, place }) => ({ text: toNfc(text), place }));
}
