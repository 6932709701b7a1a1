import type { Clock } from '../../model/clock.js';
import { columnPosition } from '../../model/columns.js';
import type { DecimalSign } from '../../model/check.js';
import { toNfc } from '../../model/nfc.js';
import type { Table } from '../../sources/source.js';
import { ColumnProfile } from './column-profile.js';
import { OutlierTally } from './outliers.js';
import { hintsAt, tagsFor } from './name-hints.js';
import { bestFitting } from './type-candidates.js';

const MOST_KEY_COLUMNS = 4;

export interface DataProfile {
  readonly records: number;
  readonly unreadable: OutlierTally;
  readonly columns: readonly ColumnProfile[];
}

export async function profileData(
  table: Table,
  nulls: readonly string[],
  clock: Clock,
): Promise<DataProfile> {
  const tags = tagsFor(table.columns);
  const keys = tags.filter((tag) => hintsAt(tag, 'id')).slice(0, MOST_KEY_COLUMNS);
  const columns = tags.map(
    (tag, index) => new ColumnProfile(tag, titleOf(table.columns, index), keys.includes(tag), clock),
  );
  const blankWords = new Set(nulls.map((word) => toNfc(word)));
  const unreadable = new OutlierTally();
  let records = 0;
  for await (const batch of table.batches) {
    for (let at = 0; at < batch.count; at++) {
      records++;
      const isReadable = !batch.faults.has(at);
      if (!isReadable) unreadable.add('', records);
      for (let index = 0; isReadable && index < columns.length; index++) {
        const value = toNfc(batch.value(at, index));
        columns[index].add(blankWords.has(value) ? '' : value, batch.kind?.(at, index) ?? 'text', records);
      }
    }
  }
  return { records, unreadable, columns };
}

/** Without braces, which a message would fill in. */
function titleOf(columns: readonly string[], index: number): string {
  const title = columns[index]
    .slice(0, 60)
    .replace(/[\s\p{C}{}]+/gu, ' ')
    .trim();
  if (title === '' || columnPosition(title) !== undefined) return `Column ${index + 1}`;
  return columns.indexOf(columns[index]) === index ? title : `${title} (column ${index + 1})`;
}

/** A workbook has one decimal sign, so the columns vote. */
export function decimalSign({ columns }: DataProfile): DecimalSign {
  let lead = 0;
  for (const { numbers, filled, hasDecimalComma } of columns) {
    const best = bestFitting(Object.values(numbers), filled).at(0);
    if (best === undefined || numbers['.'].outliers.count === numbers[','].outliers.count) continue;
    lead += best.name === '.' ? -1 : Number(hasDecimalComma);
  }
  return lead > 0 ? ',' : '.';
}
