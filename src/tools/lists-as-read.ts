import type { LoadedRules } from '../engines/program.js';
import { readRules } from '../formats/read-rules.js';
import type { LoadOptions } from '../formats/format.js';
import type { ListEntry } from '../formats/workbook/list-column.js';
import type { WorkbookReading } from '../formats/workbook/reading.js';
import { formatCount, quote, quoteAll } from '../model/names.js';

export interface ListAsRead {
  /** The place of the check that names it. */
  readonly check: string;
  /** As the option gives it. */
  readonly name: string;
  readonly entries: readonly ListEntry[];
}

const ENTRIES_SHOWN = 5;

export function listsAsRead(reading: WorkbookReading | undefined): ListAsRead[] {
  return (reading?.checkRows ?? []).flatMap((row) =>
    [row.field('Option 2'), row.field('Option 3')].flatMap(({ place, trimmed: name }) => {
      const entries = reading?.lists.asRead.get(place) ?? [];
      return entries.length === 0 ? [] : [{ check: row.field('Check Name').place, name, entries }];
    }),
  );
}

export function describeList({ entries }: ListAsRead): string {
  const [{ place, header }] = entries;
  const texts = entries.map(({ text }) => text);
  const count = entries.length === 1 ? '1 entry at' : `${formatCount(entries.length)} entries from`;
  const heading = header === undefined ? 'no header' : `header ${quote(header)} left out`;
  return `${count} ${place}, ${heading}: ${quoteAll(texts, ENTRIES_SHOWN)}`;
}

/** The rules and, for a workbook, the cells that they were read from. */
export async function readWithCells(
  name: string,
  options: LoadOptions,
): Promise<{ ruleSet: LoadedRules; reading?: WorkbookReading }> {
  let reading: WorkbookReading | undefined;
  const ruleSet = await readRules(name, { ...options, onWorkbook: (read) => (reading = read) });
  return { ruleSet, reading };
}
