import { isNested } from '../fields/field-judge.js';
import { nameKey, quoteAll } from '../../../model/names.js';
import type { EntityRequest } from '../readers/reading.js';
import type { ClusterTable } from '../../../backends/spark/readers/cluster-table.js';
import { withTextLeaves } from '../../../backends/spark/readers/json-sql.js';
import { NO_TEXT, rawQuery } from './raw-sql.js';

/** A table has no reader to say how, so its columns go by name, in any case. */
export function tableQuery(table: ClusterTable, { name, dataset, warn }: EntityRequest): string {
  const keys = table.columns.map(nameKey);
  const missing: string[] = [];
  const values = dataset.fields.map((field) => {
    const exact = table.columns.indexOf(field.name);
    const column = exact < 0 ? keys.indexOf(nameKey(field.name)) : exact;
    if (column >= 0) return isNested(field.type) ? withTextLeaves(table.cell(column)) : table.cell(column);
    missing.push(field.name);
    return NO_TEXT;
  });
  if (missing.length > 0) {
    const message = `The table has no column ${quoteAll(missing)}. It was read as blank.`;
    warn({ code: 'missing-column', message, place: name });
  }
  return rawQuery(values, table.query);
}
