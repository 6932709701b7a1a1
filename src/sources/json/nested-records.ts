import { EdqCheckError } from '../../model/error.js';
import { nearestName, quote, quoteAll } from '../../model/names.js';
import type { TableRequest } from '../header.js';
import { fitOfObjects } from './fit.js';
import { isUsualKey } from './inner-tables.js';
import { type Member, splitElements, splitMembers } from './members.js';

type Objects = readonly (readonly Member[])[];

const MOST_DEPTH = 8;

/** Throws if keys that the records lack are in an array inside them, where --map cannot lead. */
export function refuseNestedRecords(
  records: Objects,
  missing: readonly string[],
  request: TableRequest,
): void {
  if (missing.length === 0) return;
  const has = (objects: Objects, name: string): boolean =>
    fitOfObjects(objects, { ...request, wanted: [name] }).found > 0;
  const holders = records
    .flatMap((members) => arraysIn(members, []))
    .filter(({ objects }) => missing.some((name) => has(objects, name)));
  // A list of the columns has a `name` too, and tends to come first.
  const holder = holders.find(({ keys }) => isUsualKey(keys[keys.length - 1])) ?? holders.at(0);
  if (holder === undefined) return;
  const inside = missing.filter((name) => has(holder.objects, name));
  const nearest = nearestName(inside[0], [...new Set(records.flat().map(([key]) => key))]);
  throw new EdqCheckError(
    'missing-column',
    `${request.name} has the key ${quoteAll(inside)} only further in: the records are nested inside the array ` +
      `${quote(holder.keys.join('.'))} of each object. Export them flat, as one array or with one record on each line.` +
      (nearest === undefined ? '' : ` If the outer key ${quote(nearest)} is meant, name it with --map.`),
  );
}

/** Every array below these members, with the keys that lead to it and the objects that it holds. */
function arraysIn(
  members: readonly Member[],
  above: readonly string[],
): { keys: string[]; objects: Objects }[] {
  if (above.length === MOST_DEPTH) return [];
  return members.flatMap(([key, json]) => {
    const keys = [...above, key];
    if (json.startsWith('{')) return arraysIn(splitMembers(json), keys);
    if (!json.startsWith('[')) return [];
    const objects = splitElements(json)
      .filter((element) => element.startsWith('{'))
      .map(splitMembers);
    return [{ keys, objects }, ...objects.flatMap((inner) => arraysIn(inner, keys))];
  });
}
