import { isUtf8 } from 'node:buffer';
import { EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';

/** An encoding in which every ASCII character is its own single byte. */
export interface Codec {
  readonly name: string;
  /** In a `double-byte` encoding, the second byte of a character can look like a bar or a backslash. */
  readonly kind: 'utf-8' | 'single-byte' | 'double-byte';
  /** In a single-byte encoding, the character of each byte. */
  readonly characters?: string;
  decode(bytes: Buffer, start: number, end: number): string;
  isSound(bytes: Buffer): boolean;
}

export const UTF8: Codec = {
  name: 'UTF-8',
  kind: 'utf-8',
  decode: (bytes, start, end) => bytes.toString('utf8', start, end),
  isSound: isUtf8,
};

export async function loadCodec(name: string): Promise<Codec> {
  if (/^utf-?8$/i.test(name)) return UTF8;
  const { default: iconv } = await import('iconv-lite');
  const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const ascii = everyByte.subarray(0, 128);
  if (!iconv.encodingExists(name) || iconv.decode(ascii, name) !== ascii.toString('latin1')) {
    throw new EdqCheckError(
      'unknown-encoding',
      `The encoding ${quote(name)} is not known. Give --encoding a name such as utf-8, utf-16le, ` +
        'windows-1252, windows-1250, iso-8859-15, cp850 or shift_jis.',
    );
  }
  if (iconv.encode('日', name).length > 1) {
    const decode: Codec['decode'] = (bytes, start, end) => iconv.decode(bytes.subarray(start, end), name);
    const isSound: Codec['isSound'] = (bytes) => !decode(bytes, 0, bytes.length).includes('\uFFFD');
    return { name, kind: 'double-byte', decode, isSound };
  }
  // As in browsers, a byte that the code page leaves undefined is the character of the same number.
  const characters = iconv
    .decode(everyByte, name)
    .replace(/\uFFFD/g, (_, at: number) => String.fromCharCode(at));
  return {
    name,
    kind: 'single-byte',
    characters,
    decode: (bytes, start, end) =>
      bytes.toString('latin1', start, end).replace(/[\x80-\xff]/g, (byte) => characters[byte.charCodeAt(0)]),
    isSound: () => true,
  };
}
