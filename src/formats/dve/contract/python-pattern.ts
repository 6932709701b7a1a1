const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7F',
  blank: ' \\t',
  cntrl: '\\x00-\\x1F\\x7F',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: ' \\t-\\r',
  upper: 'A-Z',
  word: '0-9A-Za-z_',
  xdigit: '0-9A-Fa-f',
};

const TOKEN = /\\[pP]\{\w+\}|\\.|\[:\^?[a-z]+:\]|\[\^?\]?|\(\?P?<\w+>|./gsu;

/** Rewrites a pattern for pydantic, whose classes know Unicode and whose `$` is the very end, in Java's syntax. */
export function javaPattern(source: string): string {
  const byLines = /\(\?[a-z]*m[a-z]*[:)]/.test(source);
  let depth = 0;
  const rewritten = source.replace(TOKEN, (token) => {
    const [, negation, name = ''] = /^\[:(\^?)(\w+):\]$/.exec(token) ?? [];
    if (name !== '')
      return depth > 0 && Object.hasOwn(POSIX_CLASSES, name) ? `[${negation}${POSIX_CLASSES[name]}]` : token;
    if (/^\\[pP]\{(?!Is|In)\w{3,}\}$/.test(token)) return token.replace('{', '{Is');
    if (token.startsWith('[')) depth++;
    else if (token === ']' && depth > 0) depth--;
    else if (depth === 0 && (token === '\\Z' || (token === '$' && !byLines))) return '\\z';
    else if (depth === 0 && token.startsWith('(?')) return '(';
    return token;
  });
  return `(?Ud)${rewritten}`;
}
