import type { Reader } from '../contract/contract.js';
import { EdqCheckError } from '../../../model/error.js';
import { ByteWindow } from '../../../sources/byte-window.js';
import { openText } from '../../../sources/encoding/open-text.js';
import { fileChunks } from '../../../sources/read-file.js';
import { type EntityRequest, type RawRow, type Reading, Refusal } from './reading.js';

const SNIFF_BYTES = 4096;
const NOT_TEXT = { code: 'MalformedFile', message: "The resource doesn't seem to be a valid text file" };

/** Throws a Refusal or an EdqCheckError for a file that cannot be read. */
export async function* readEntity(
  path: string,
  reader: Reader,
  request: EntityRequest,
): AsyncGenerator<RawRow[]> {
  const chunks = fileChunks(path);
  try {
    const reading = await openEntity(new ByteWindow(chunks), reader, request);
    if (reader.kind === 'csv') yield* (await import('./csv-entity.js')).csvEntity(reading, reader);
    else if (reader.kind === 'json') yield* (await import('./json-entity.js')).jsonEntity(reading);
    else yield* (await import('./xml-entity.js')).xmlEntity(reading, reader);
    warnOfEncoding(reading);
  } finally {
    await chunks.return(undefined);
  }
}

export async function openEntity(raw: ByteWindow, reader: Reader, request: EntityRequest): Promise<Reading> {
  const { name, dataset } = request;
  await raw.fill(SNIFF_BYTES);
  const declared =
    reader.kind === 'xml'
      ? (await import('../../../sources/xml/read-xml.js')).declaredEncoding(raw)
      : undefined;
  const { window, text } = await openText(raw, name, reader.encoding ?? declared).catch((error: unknown) => {
    if (!(error instanceof EdqCheckError) || error.code !== 'unknown-encoding') throw error;
    const message = `${name} is said to be in the encoding "${reader.encoding ?? declared}", which is not known. Use UTF-8.`;
    throw new EdqCheckError(error.code, message);
  });
  await window.fill(SNIFF_BYTES);
  if (window.ended && window.bytes.every((byte) => byte <= 0x20 && byte > 0))
    throw new EdqCheckError(
      'empty-file',
      `${name} is empty. Check that it is the right file, and export it again.`,
    );
  if (window.bytes.subarray(0, SNIFF_BYTES).includes(0))
    throw new Refusal(dataset.name, NOT_TEXT, null, null);
  return { ...request, window, text };
}

export function warnOfEncoding({ text, warn }: Reading): void {
  for (const warning of text.warnings()) {
    const message = warning.message.replace(/(with|add) --encoding/, '$1 the reader\'s "encoding"');
    warn({ ...warning, message });
  }
}
