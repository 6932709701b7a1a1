/**
 * UTF-16 and UTF-32 are turned into UTF-8 as they arrive, so that one reader serves every encoding.
 * A bad unit becomes 0xFF, its bytes in hex, and 0xFE. That is not valid UTF-8, so its record is
 * reported, and `widen` gives back the very bytes that came.
 */
export interface WideEncoding {
  readonly name: string;
  readonly unit: 2 | 4;
  readonly littleEndian: boolean;
}

/** UTF-32LE stands first because its byte-order mark begins with that of UTF-16LE. */
export const WIDE_ENCODINGS: readonly WideEncoding[] = [
  { name: 'UTF-32LE', unit: 4, littleEndian: true },
  { name: 'UTF-32BE', unit: 4, littleEndian: false },
  { name: 'UTF-16LE', unit: 2, littleEndian: true },
  { name: 'UTF-16BE', unit: 2, littleEndian: false },
];

const OPEN = 0xff;
const CLOSE = 0xfe;

export function encodeWide(text: string, { unit, littleEndian }: WideEncoding): Buffer {
  if (unit === 2) return littleEndian ? Buffer.from(text, 'utf16le') : Buffer.from(text, 'utf16le').swap16();
  const bytes = Buffer.alloc(text.length * 4);
  let end = 0;
  for (const character of text) end = bytes.writeUInt32LE(character.codePointAt(0) ?? 0, end);
  return littleEndian ? bytes.subarray(0, end) : bytes.subarray(0, end).swap32();
}

function decodeWide(bytes: Buffer, { unit, littleEndian }: WideEncoding): string {
  if (unit === 2) return (littleEndian ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    text += String.fromCodePoint(littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  }
  return text;
}

function soundUntil(bytes: Buffer, start: number, { unit, littleEndian }: WideEncoding): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = start;
  while (at + unit <= bytes.length) {
    const code = unit === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian);
    const opensPair = unit === 2 && code >> 10 === 0x36 && at + 4 <= bytes.length;
    if (code >> 11 !== 0x1b && code <= 0x10ffff) at += unit;
    else if (opensPair && view.getUint16(at + 2, littleEndian) >> 10 === 0x37) at += 4;
    else break;
  }
  return at;
}

function narrowChunk(bytes: Buffer, encoding: WideEncoding, last: boolean): { text: Buffer; rest: Buffer } {
  const pieces: Buffer[] = [];
  for (let at = 0; ; at += encoding.unit) {
    const end = soundUntil(bytes, at, encoding);
    pieces.push(Buffer.from(decodeWide(bytes.subarray(at, end), encoding)));
    at = end;
    if (bytes.length - at < (last ? 1 : 4)) return { text: Buffer.concat(pieces), rest: bytes.subarray(at) };
    pieces.push(Buffer.from([OPEN, ...Buffer.from(bytes.toString('hex', at, at + encoding.unit)), CLOSE]));
  }
}

export async function* narrow(
  source: AsyncIterable<Uint8Array>,
  encoding: WideEncoding,
): AsyncGenerator<Buffer> {
  let carried: Buffer = Buffer.alloc(0);
  for await (const chunk of source) {
    const { text, rest } = narrowChunk(Buffer.concat([carried, chunk]), encoding, false);
    carried = rest;
    yield text;
  }
  yield narrowChunk(carried, encoding, true).text;
}

export function widen(bytes: Buffer, encoding: WideEncoding): Buffer {
  const pieces: Buffer[] = [];
  let at = 0;
  for (let open = bytes.indexOf(OPEN); open >= 0; open = bytes.indexOf(OPEN, at)) {
    const close = bytes.indexOf(CLOSE, open);
    pieces.push(encodeWide(bytes.toString('utf8', at, open), encoding));
    pieces.push(Buffer.from(bytes.toString('latin1', open + 1, close), 'hex'));
    at = close + 1;
  }
  return Buffer.concat([...pieces, encodeWide(bytes.toString('utf8', at), encoding)]);
}
