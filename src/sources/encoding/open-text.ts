import { ByteWindow } from '../byte-window.js';
import { loadCodec, UTF8 } from './codec.js';
import { TextForm } from './text-form.js';
import { encodeWide, narrow, WIDE_ENCODINGS, type WideEncoding } from './wide-text.js';

const BYTE_ORDER_MARK = '\uFEFF';
const SNIFF_BYTES = 4096;

/** Consumes the byte-order mark, which decides the encoding if there is one. */
export async function openText(
  raw: ByteWindow,
  name: string,
  encoding: string | undefined,
): Promise<{ window: ByteWindow; text: TextForm }> {
  await raw.fill(SNIFF_BYTES);
  const head = raw.bytes.subarray(0, SNIFF_BYTES);
  const startsWith = (mark: Buffer): boolean => head.subarray(0, mark.length).equals(mark);
  const marked = WIDE_ENCODINGS.find((wide) => startsWith(encodeWide(BYTE_ORDER_MARK, wide)));
  const mark = marked ? encodeWide(BYTE_ORDER_MARK, marked) : Buffer.from(BYTE_ORDER_MARK);
  const hasMark = startsWith(mark);
  const named = encoding === undefined ? undefined : namedWide(encoding, head);
  const codec = encoding === undefined || named ? undefined : await loadCodec(encoding);
  const wide = hasMark ? marked : encoding === undefined ? unmarkedUtf16(head) : named;
  if (hasMark) raw.consume(mark.length);
  return {
    window: wide ? new ByteWindow(narrow(raw.rest(), wide)) : raw,
    text: new TextForm(name, hasMark ? mark : Buffer.alloc(0), wide || hasMark ? UTF8 : codec, wide),
  };
}

function namedWide(encoding: string, head: Buffer): WideEncoding | undefined {
  const [, bits, order] =
    /^utf[-_ ]?(16|32)[-_ ]?([lb]e)?$/i.exec(encoding.replace(/^ucs-?2$/i, 'utf-16')) ?? [];
  const name = `UTF-${bits}${order?.toUpperCase() ?? (head[0] === 0 ? 'BE' : 'LE')}`;
  return WIDE_ENCODINGS.find((wide) => wide.name === name);
}

/** In UTF-16, every delimiter, digit and line end has a zero byte, always on the same side. */
function unmarkedUtf16(head: Buffer): WideEncoding | undefined {
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  const [fewer, more] = zeros.toSorted((a, b) => a - b);
  if (more < 2 || more * 16 < head.length || fewer * 4 > more) return undefined;
  return WIDE_ENCODINGS.find(({ unit, littleEndian }) => unit === 2 && littleEndian === zeros[1] > zeros[0]);
}
