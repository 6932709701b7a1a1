import { columnFinder } from '../../../model/columns.js';
import { EdqCheckError } from '../../../model/error.js';
import { MIB } from '../../../model/limits.js';
import { quote } from '../../../model/names.js';
import type { ByteWindow } from '../../../sources/byte-window.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';
import type { TableRequest } from '../../../sources/header.js';
import { jsonStart } from '../../../sources/json/json-start.js';
import { refuseIdleOptions } from '../../../sources/json/json-table.js';
import { findLayout, type Layout } from '../../../sources/json/layout.js';
import { isJson, type Member } from '../../../sources/json/members.js';
import { cutsOf, nestedNames } from '../../../sources/json/nested-keys.js';
import { notForSpark } from '../cluster-errors.js';

/** Spark reads objects that are lines, or the elements of an array. Every other layout is refused. */
export async function plainJsonKind(
  sample: ByteWindow,
  text: TextForm,
  request: TableRequest,
): Promise<Layout['fileKind']> {
  const { name } = request;
  await sample.fill(Infinity);
  const head = sample.bytes.toString('latin1').trimStart();
  if (/^\[\s*[^\s{\]]/.test(head)) throw layoutRefusal(`${name} is JSON with an array for each row`);
  const [firstLine] = head.split(/[\r\n]/, 1);
  // The sample may end inside the first object, which then looks damaged, or like a broken line.
  const isCut = jsonStart(head) === 'object' && firstLine.length > MIB && !isJson(firstLine);
  const layout = await findLayout(sample, text, request).catch((error: unknown) => {
    if (error instanceof EdqCheckError && error.code !== 'bad-option') return undefined;
    throw error;
  });
  if (isCut || layout?.fileKind === undefined || layout.warnings.length > 0)
    throw layoutRefusal(`${name} is one JSON object that may hold a table`);
  refuseIdleOptions(request, false);
  return layout.fileKind;
}

export function refuseNestedKeys(objects: readonly (readonly Member[])[], request: TableRequest): void {
  const mayNest = (keys: readonly string[], name: string): boolean =>
    !keys.includes(name) && cutsOf(name).some(([key]) => columnFinder(keys)(key).length > 0);
  const path = nestedNames(request).find((name) =>
    objects.some((members) =>
      mayNest(
        members.map(([key]) => key),
        name,
      ),
    ),
  );
  if (path !== undefined) throw layoutRefusal(`${quote(path)} names a nested key of ${request.name}`);
}

function layoutRefusal(what: string): EdqCheckError {
  return notForSpark(
    `${what}, which is not read on Spark. Save the data as JSON Lines with a key for each column,`,
  );
}
