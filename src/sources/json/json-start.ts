const SCALAR = String.raw`(?:"(?:[^"\\\r\n]|\\.)*"|-?\d[\d.eE+-]*|null|true|false)`;
const ARRAY = new RegExp(String.raw`^\s*\[\s*(?:[{\]]|\[\s*(?:["[\]{]|${SCALAR}\s*[,\]]))`);
// Headings in brackets, such as `[id],[name]`, and a title such as `[2024]` start delimited text.
const ROWS = new RegExp(
  String.raw`^\s*\[[ \t]*(?:${SCALAR}[ \t]*,[ \t]*(?:["[{]|${SCALAR}[ \t]*[,\]])|${SCALAR}[ \t]*\][ \t]*[\r\n]\s*\[|"[^"]*"[ \t]*\]\s*$)`,
);

/** What the first characters of a file show it to be: an object, an array of records, or an array on each line. */
export function jsonStart(head: string): 'object' | 'array' | 'rows' | undefined {
  if (/^\s*\{\s*["}]/.test(head)) return 'object';
  if (ARRAY.test(head)) return 'array';
  return ROWS.test(head) ? 'rows' : undefined;
}
