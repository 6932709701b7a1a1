const LONGEST = 12;

/**
 * The text of up to 12 ASCII bytes, such as a number or a date, without the call into native code that makes
 * `Buffer.toString` several times slower. It is a string of its own: a slice would keep a whole batch alive.
 */
export function shortAscii(bytes: Buffer, start: number, end: number): string | undefined {
  if (end - start > LONGEST || start + LONGEST > bytes.length) return undefined;
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return undefined;
  const a = bytes[start];
  const b = bytes[start + 1];
  const c = bytes[start + 2];
  const d = bytes[start + 3];
  const e = bytes[start + 4];
  const f = bytes[start + 5];
  const g = bytes[start + 6];
  const h = bytes[start + 7];
  const i = bytes[start + 8];
  const j = bytes[start + 9];
  const k = bytes[start + 10];
  const l = bytes[start + 11];
  switch (end - start) {
    case 1:
      return String.fromCharCode(a);
    case 2:
      return String.fromCharCode(a, b);
    case 3:
      return String.fromCharCode(a, b, c);
    case 4:
      return String.fromCharCode(a, b, c, d);
    case 5:
      return String.fromCharCode(a, b, c, d, e);
    case 6:
      return String.fromCharCode(a, b, c, d, e, f);
    case 7:
      return String.fromCharCode(a, b, c, d, e, f, g);
    case 8:
      return String.fromCharCode(a, b, c, d, e, f, g, h);
    case 9:
      return String.fromCharCode(a, b, c, d, e, f, g, h, i);
    case 10:
      return String.fromCharCode(a, b, c, d, e, f, g, h, i, j);
    case 11:
      return String.fromCharCode(a, b, c, d, e, f, g, h, i, j, k);
    case 12:
      return String.fromCharCode(a, b, c, d, e, f, g, h, i, j, k, l);
    default:
      return '';
  }
}
