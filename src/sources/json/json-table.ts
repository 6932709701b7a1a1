import { EdqCheckError } from '../../model/error.js';
import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import type { TableRequest } from '../header.js';
import type { Table } from '../source.js';
import type { JsonRecord } from './json-records.js';
import { findLayout } from './layout.js';
import { objectTable } from './object-table.js';
import { readOpening } from './opening.js';
import { rowTable } from './row-table.js';

export async function openJsonTable(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
): Promise<Table> {
  const layout = await findLayout(window, text, request);
  const opening = await readOpening(layout.records);
  const hasRows = areRows(opening.sample);
  refuseIdleOptions(request, hasRows);
  return (hasRows ? rowTable : objectTable)(layout, opening, text, request);
}

/** Whether the first record that is an object or an array is an array. */
function areRows(records: readonly JsonRecord[]): boolean {
  const first = records.find(({ members, json }) => members !== undefined || /^[[{]/.test(json));
  return first?.json.startsWith('[') ?? false;
}

export function refuseIdleOptions(request: TableRequest, hasRows: boolean): void {
  const option = [
    request.quote !== undefined && '--quote',
    !hasRows && typeof request.headerRow === 'string' && request.headerRow.includes('-') && '--header-row',
    !hasRows && Boolean(request.skipAfterHeader) && '--skip-after-header',
    !hasRows && Boolean(request.footerRows) && '--footer-rows',
  ].find((name) => name !== false);
  if (option === undefined) return;
  const what = hasRows ? 'JSON' : 'JSON whose records have keys';
  throw new EdqCheckError(
    'bad-option',
    `${option} does not apply to ${request.name}, which is ${what}. Leave it out.`,
  );
}
