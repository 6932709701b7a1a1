import { fail } from './value.js';

interface Token {
  readonly kind: 'data' | 'text' | 'number' | 'name' | 'symbol' | 'end';
  readonly value: string;
}

const MOST_DEPTH = 60;
const PIECE =
  /\s*(?:(?<number>\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?)|(?<name>[\p{L}_][\p{L}\p{M}\p{N}_]*)|(?<text>'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*")|(?<symbol>\*\*|\/\/|[=!<>]=|[-+*/%~[\](){}<>=.:|,]))/uy;
const ESCAPES: Readonly<Partial<Record<string, string>>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  v: '\v',
  a: '\x07',
  '\n': '',
  '\\': '\\',
  "'": "'",
  '"': '"',
};

const unquote = (text: string): string =>
  text
    .slice(1, -1)
    .replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[0-7]{1,3}|[^])/g, (all, code: string) => {
      if (/^[0-7]/.test(code)) return String.fromCodePoint(parseInt(code, 8));
      return code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? all);
    });

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

/** Gives the offset after the tag. Inside a dict, `}}` does not close it. */
function readTag(source: string, start: number, opener: string, tokens: Token[]): number {
  const [closer, closing] =
    opener === '{{' ? ['}}', /\s*(?:-\}\}\s*|\}\})/y] : ['%}', /\s*(?:-%\}\s*|\+?%\})/y];
  tokens.push({ kind: 'symbol', value: opener });
  for (let at = start, braces = 0; ;) {
    const end = braces === 0 && matchAt(closing, source, at);
    if (end) {
      tokens.push({ kind: 'symbol', value: closer });
      return at + end[0].length;
    }
    const piece = matchAt(PIECE, source, at);
    const rest = piece ? '' : source.slice(at).trim().slice(0, 30);
    if (!piece)
      fail(rest ? `it cannot be read from here on: ${rest}` : `a ${opener} is never closed. Add ${closer}`);
    const kind = (['number', 'name', 'text'] as const).find((each) => piece.groups?.[each]) ?? 'symbol';
    const image = piece[0].trimStart();
    braces += Number(image === '{') - Number(image === '}');
    tokens.push({ kind, value: kind === 'text' ? unquote(image) : image });
    at += piece[0].length;
  }
}

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length;) {
    const tag = matchAt(/(\{[{%#])([-+]?)/g, source, at);
    const data = source.slice(at, tag?.index);
    if (data) tokens.push({ kind: 'data', value: tag?.[2] === '-' ? data.trimEnd() : data });
    if (!tag) break;
    at = tag.index + tag[0].length;
    const raw = tag[1] === '{%' && matchAt(/\s*raw\s*(?:-%\}\s*|%\})/y, source, at);
    if (raw) {
      const end =
        matchAt(/\{%([-+]?)\s*endraw\s*(?:-%\}\s*|%\})/g, source, at) ??
        fail('a raw is never closed. Add {% endraw %}');
      const text = source.slice(at + raw[0].length, end.index);
      tokens.push({ kind: 'data', value: end[1] === '-' ? text.trimEnd() : text });
      at = end.index + end[0].length;
    } else if (tag[1] === '{#') {
      const end = matchAt(/-#\}\s*|#\}/g, source, at) ?? fail('a {# is never closed. Add #}');
      at = end.index + end[0].length;
    } else at = readTag(source, at, tag[1], tokens);
  }
  return tokens;
}

export class Tokens {
  /** The variables that the template may read. */
  readonly names = new Set<string>();
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;

  constructor(source: string) {
    // As in Jinja2, line ends become \n and the last one is dropped.
    this.tokens = tokenize(source.replace(/\r\n?/g, '\n').replace(/\n$/, ''));
  }

  peek(ahead = 0): Token {
    return this.tokens.at(this.index + ahead) ?? { kind: 'end', value: '' };
  }

  /** The keyword or symbol ahead; empty for anything else. */
  key(ahead = 0): string {
    const { kind, value } = this.peek(ahead);
    return kind === 'name' || kind === 'symbol' ? value : '';
  }

  next(): string {
    const { value } = this.peek();
    this.index++;
    return value;
  }

  skip(...keys: string[]): boolean {
    const found = keys.every((key, ahead) => this.key(ahead) === key);
    if (found) this.index += keys.length;
    return found;
  }

  expect(key: string): void {
    if (!this.skip(key)) this.unexpected(key);
  }

  name(): string {
    return this.peek().kind === 'name' ? this.next() : this.unexpected('a name');
  }

  unexpected(wanted: string): never {
    return fail(`it has ${this.peek().value.slice(0, 30) || 'nothing'} where ${wanted} belongs`);
  }

  /** Reads up to and including `closer`. */
  list<Item>(closer: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(closer)) {
      items.push(read());
      if (!this.skip(',') && this.key() !== closer) this.unexpected(closer);
    }
    return items;
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > MOST_DEPTH) fail(`it is nested more than ${MOST_DEPTH} deep. Simplify it`);
    const result = read();
    this.depth--;
    return result;
  }
}
