import { columnFinder, nameInUse } from '../../model/columns.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';
import type { TableRequest } from '../header.js';

/** What this machine and a cluster both refuse in a table whose columns have types. */

export function refuseTextOptions(request: TableRequest): void {
  const given = {
    '--quote': request.quote !== undefined,
    '--skip-after-header': Boolean(request.skipAfterHeader),
    '--footer-rows': Boolean(request.footerRows),
    '--records': request.records !== undefined,
  };
  const [flag] = Object.entries(given).find(([, isGiven]) => isGiven) ?? [];
  if (flag === undefined) return;
  const message = `${flag} does not apply to ${request.name}, which holds nothing but columns and records. Leave it out.`;
  throw new EdqCheckError('bad-option', message);
}

/** The columns that the reader has asked for. */
export function neededColumns(columns: readonly string[], { wanted, fallbacks }: TableRequest): Set<number> {
  const find = columnFinder(columns);
  return new Set(wanted.flatMap((name) => find(nameInUse(find, name, fallbacks?.get(name)))));
}

export function notUtf8(name: string, column: string, record?: number): EdqCheckError {
  const where = record === undefined ? '' : `, first in record ${record}`;
  return new EdqCheckError(
    'bad-bytes',
    `The column ${quote(column)} of ${name} holds bytes that are not UTF-8 text${where}. ` +
      'Export it again as UTF-8, or as hexadecimal text if it is not words.',
  );
}

/** For a column that was not asked for. */
export function warnOfBinary(place: string, column: string): Diagnostic {
  const message = `The column ${quote(column)} holds bytes that are not UTF-8 text, so they cannot be shown or copied as they are. If you need them, export the column as text.`;
  return { code: 'binary-column', message, place };
}
