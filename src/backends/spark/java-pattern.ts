const POSIX: Readonly<Record<string, string>> = { ascii: 'ASCII', xdigit: 'XDigit' };
const PARTS =
  /\\Q[^]*?(?:\\E|$)|\\[pP]\{[^}]*\}|\\[^]|\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*\]|\(\?P<\w+>|\$/g;
const CLASS_PARTS = /\[:(\^?)(\w+):\]|\\[pP]\{[^}]*\}|\\[^]|[[&]/g;

function escape(part: string): string {
  if (part === '\\v') return '\\x0B';
  // Java wants `Is` before the name of a script.
  return part.replace(/^(\\[pP]\{)(?=\w{3})/, '$1Is');
}

function inClass(part: string, negated?: string, name?: string): string {
  if (name === undefined) return part.length === 1 ? `\\${part}` : escape(part);
  if (name === 'word') return negated ? '\\W' : '\\w';
  return `\\${negated ? 'P' : 'p'}{${POSIX[name] ?? name[0].toUpperCase() + name.slice(1)}}`;
}

/** A pattern in RE2's syntax, written so that Java finds the same matches. */
export function javaPattern(pattern: string): string {
  const isMultiline = /\(\?[a-zA-Z]*m/.test(pattern);
  const parts = pattern.replace(PARTS, (part) => {
    if (part === '$') return isMultiline ? part : '\\z';
    if (part.startsWith('(')) return '(';
    return part.startsWith('[') ? `[${part.slice(1).replace(CLASS_PARTS, inClass)}` : escape(part);
  });
  // Only a line feed ends a line, and letter case is that of Unicode.
  return `(?du)${parts}`;
}
