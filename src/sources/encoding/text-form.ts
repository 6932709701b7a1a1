import { isAscii, isUtf8 } from 'node:buffer';
import type { Diagnostic } from '../../model/error.js';
import { MIB } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import { type Codec, loadCodec, UTF8 } from './codec.js';
import { type WideEncoding, widen } from './wide-text.js';

const WESTERN = /^(ISO-8859-1|windows-1252)$/i;
const SAMPLE_BYTES = 16_384;

/** Signs of the wrong code page: a rare symbol, a symbol or capital inside a word, mixed alphabets, a run of accents. */
const ODDITY = new RegExp(
  [
    /\uFFFD|\p{Cc}|[‚ƒ†‡ˆ‰˜¤¦¨¬¶¸](?=[^ -~])/u,
    /(?<=\p{L})[^\p{L}\p{M} ’–—\u00A0´·](?=\p{L})|[£¥³¹¿¯](?=\p{Ll})|(?<=\p{Ll})[³¹¿](?= |$)/u,
    /(?<=\p{Ll})(?![A-Z])\p{Lu}/u,
    /[A-Za-z](?!\p{sc=Latin})\p{L}|(?!\p{sc=Latin})\p{L}[A-Za-z]/u,
    /(?:(?![A-Za-z])\p{sc=Latin}){4}/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** Counted from the first byte outside ASCII, so that the guess does not depend on how the bytes arrive. */
const EVIDENCE_BYTES = MIB;

export const FALLBACK_ENCODING = 'Windows-1252';

/** What one thread has found out about the encoding, for another. */
export interface TextState {
  readonly encoding: string | undefined;
  readonly warning?: Diagnostic;
}

/** How the bytes of a window become text. In the window, every ASCII character is its own byte. */
export class TextForm {
  private guessWarning: Diagnostic | undefined;

  constructor(
    private readonly fileName: string,
    /** The byte-order mark as it came, already consumed from the window; empty if there was none. */
    readonly mark: Buffer,
    /** Undefined while nothing names the encoding and only ASCII has been seen. */
    private settled: Codec | undefined,
    readonly wide?: WideEncoding,
  ) {}

  get codec(): Codec {
    return this.settled ?? UTF8;
  }

  get name(): string {
    return this.wide?.name ?? this.codec.name;
  }

  get state(): TextState {
    return { encoding: this.settled?.name, warning: this.guessWarning };
  }

  async adopt({ encoding, warning }: TextState): Promise<void> {
    if (encoding !== undefined) this.settled ??= await loadCodec(encoding);
    this.guessWarning ??= warning;
  }

  /** Call after each `fill`, before decoding. It may read further, so `window.bytes` may change. */
  async settle(window: ByteWindow): Promise<void> {
    if (this.settled !== undefined || isAscii(window.bytes)) return;
    const first = window.bytes.findIndex((byte) => byte >= 0x80);
    await window.fill(first + EVIDENCE_BYTES);
    const evidence = window.bytes.subarray(first, first + EVIDENCE_BYTES);
    this.settled = isMostlyUtf8(evidence) ? UTF8 : await loadCodec(FALLBACK_ENCODING);
    if (this.settled === UTF8) return;
    const likelier = await likelierCodePage(evidence);
    const message =
      'The file is not UTF-8, so it was read as Windows-1252. ' +
      (likelier === undefined
        ? 'If accented letters look wrong, name its code page with --encoding.'
        : `It looks more like ${likelier}: if so, add --encoding ${likelier}.`);
    this.guessWarning = { code: 'encoding-guessed', message, place: this.fileName };
  }

  decode(bytes: Buffer, start: number, end: number): string {
    return this.codec.decode(bytes, start, end);
  }

  isSound(bytes: Buffer): boolean {
    return this.codec.isSound(bytes);
  }

  /** The fault of a record that is not sound. */
  get badBytes(): string {
    return `The record holds bytes that are not valid ${this.name}. Retype the damaged characters, or name the file's encoding with --encoding.`;
  }

  /** Bytes of the window as they stood in the file. */
  restore(bytes: Buffer): Buffer {
    return this.wide === undefined ? bytes : widen(bytes, this.wide);
  }

  warnings(): Diagnostic[] {
    return this.guessWarning === undefined ? [] : [this.guessWarning];
  }
}

/** A code page seldom makes valid UTF-8 by chance, so a quarter of the runs outside ASCII is enough. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const lastAscii = bytes.findLastIndex((byte) => byte < 0x80);
  if (isUtf8(bytes) || (bytes.length === EVIDENCE_BYTES && isUtf8(bytes.subarray(0, lastAscii + 1))))
    return true;
  const runs = bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  return runs.filter((run) => isUtf8(Buffer.from(run, 'latin1'))).length * 4 >= runs.length;
}

/** A code page that fits these bytes better than Windows-1252, if there is one. */
async function likelierCodePage(bytes: Buffer): Promise<string | undefined> {
  // Only the words with bytes outside ASCII tell code pages apart; the rest would drown them.
  const words = bytes.toString('latin1').split(/[^@-\xff]+/);
  const telling = words.filter((word) => /[\x80-\xff]/.test(word)).join(' ');
  const sample = Buffer.from(telling.slice(0, SAMPLE_BYTES), 'latin1');
  const [{ analyse }, { default: iconv }] = await Promise.all([import('chardet'), import('iconv-lite')]);
  const oddness = (name: string): number => countOddities(iconv.decode(sample, name));
  const western = oddness('windows-1252');
  const detected = analyse(sample).map(({ name }) => name.toLowerCase());
  const candidates = [...detected, 'windows-1250', 'windows-1251', 'cp850', 'macintosh'].filter(
    (name) => !WESTERN.test(name) && !name.startsWith('utf') && iconv.encodingExists(name),
  );
  const [best] = candidates.map((name) => ({ name, odd: oddness(name) })).sort((a, b) => a.odd - b.odd);
  return best.odd < western ? best.name : undefined;
}

function countOddities(text: string): number {
  return text.match(ODDITY)?.length ?? 0;
}
