import { EdqCheckError } from '../../../model/error.js';
import { LIMITS } from '../../../model/limits.js';
import { ByteWindow } from '../../../sources/byte-window.js';
import { type JsonLayout, notRecordsError, readRecords } from '../../../sources/json/json-records.js';
import { valueText } from '../../../sources/json/members.js';
import type { RawRow, Reading } from './reading.js';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|true|false|[[\]{}]/g;

export function jsonLayout(window: ByteWindow): JsonLayout | undefined {
  const opening = window.bytes.toString('latin1', 0, 65_536).trimStart();
  if (!opening.startsWith('{')) return opening.startsWith('[') ? 'array' : undefined;
  return /^\{[^\r\n]*(?<=[{[,:][ \t]{0,9})[\r\n]|^\{\s*[\r\n]/.test(opening) ? 'object' : 'lines';
}

export async function* jsonEntity({ name, dataset, window, text }: Reading): AsyncGenerator<RawRow[]> {
  const layout = jsonLayout(window);
  if (layout === undefined) throw notRecordsError(name);
  const source = layout === 'object' ? new ByteWindow(inBrackets(window)) : window;
  let count = 0;
  for await (const records of readRecords(source, text, name, layout !== 'lines')) {
    yield records.map(({ line, members, fault }) => {
      if (fault !== undefined)
        throw new EdqCheckError('damaged-json', `${name}:${line} cannot be read. ${fault}`);
      const values = new Map(members);
      const record: RawRow = [++count, line];
      for (const field of dataset.fields) {
        const json = values.get(field.name) ?? 'null';
        const isNested = field.type.kind === 'array' || field.type.kind === 'struct';
        record.push(
          json === 'null' ? null : isNested ? withTextLeaves(json, `${name}:${line}`) : valueText(json),
        );
      }
      return record;
    });
  }
}

function withTextLeaves(json: string, place: string): string {
  let depth = 0;
  return json.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (!token.startsWith('"')) return `"${token}"`;
    if (depth <= LIMITS.depth) return token;
    throw new EdqCheckError(
      'too-deep',
      `${place} is nested more than ${LIMITS.depth} levels deep, which is the limit. Flatten it.`,
    );
  });
}

async function* inBrackets(window: ByteWindow): AsyncGenerator<Uint8Array> {
  yield Buffer.from('[');
  yield* window.rest();
  yield Buffer.from(']');
}
