import type { Lexer } from 'chevrotain';
import { formatCount } from '../../model/names.js';
import { loadChevrotain } from '../../system/chevrotain.js';
import { CLOSERS, excerpt, type Group, keyOf, type Node, SqlFault, type Token, wordSet } from './nodes.js';
import type { Syntax, TokenRule } from './syntax/syntax.js';

const MOST_CHARACTERS = 200_000;
const MOST_DEPTH = 100;

const SHARED_RULES: readonly TokenRule[] = [
  { pattern: /[\s\u200B]+|--[^\r\n]*|\/\*[^]*?\*\//y },
  { pattern: /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy, kind: 'number' },
  { pattern: /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy, kind: 'word' },
  {
    pattern: /\$[a-z_]\w*|\$\{[a-z_]\w*\}/iy,
    kind: 'variable',
    decode: (image) => image.replace(/[${}]/g, ''),
  },
  { pattern: /<=|>=|<>|!=|<<|>>|=>|\|\||\/(?!\*)|[-+*<>=~&|^.,;()[\]]/y, kind: 'symbol' },
];

/** After AS these are aliases. They are quoted, so that no back end can take them for the start of a clause. */
const CLAUSE_WORDS =
  wordSet(`AS FROM JOIN WHERE GROUP HAVING QUALIFY WINDOW ORDER LIMIT UNION INTERSECT EXCEPT
  SELECT WITH CASE END IS TABLE SHOW DESCRIBE SUMMARIZE PIVOT UNPIVOT OFFSET DESC`);

const lexers = new Map<Syntax, Lexer>();

async function createLexer(rules: readonly TokenRule[]): Promise<Lexer> {
  const { createToken, Lexer } = await loadChevrotain();
  // The last pattern takes all that is left, so that the lexer does not try again at each later character.
  const types = [...rules.map((rule) => rule.pattern), /[^]+/y].map((pattern, index) =>
    createToken({
      name: String(index),
      line_breaks: false,
      pattern: (text, offset) => {
        pattern.lastIndex = offset;
        return pattern.exec(text);
      },
    }),
  );
  return new Lexer(types, { positionTracking: 'onlyOffset' });
}

/** Gives tokens without comments, nested by their brackets and by CASE and END. */
export async function readNodes(source: string, syntax: Syntax): Promise<Node[]> {
  if (source.length > MOST_CHARACTERS) {
    throw new SqlFault(
      `The SQL is longer than ${formatCount(MOST_CHARACTERS)} characters. Put long lists in reference data.`,
    );
  }
  const rules = [...syntax.rules, ...SHARED_RULES];
  const lexer = lexers.get(syntax) ?? (await createLexer(rules));
  lexers.set(syntax, lexer);
  const tokens: Token[] = [];
  for (const { image, startOffset: start, tokenType } of lexer.tokenize(source).tokens) {
    const rule = rules.at(Number(tokenType.name));
    const end = start + image.length;
    if (!rule) throw unreadable(excerpt(source, { start, end }));
    if (!rule.kind) continue;
    const token = { kind: rule.kind, value: rule.decode?.(image) ?? image, start, end };
    const [before, key] = [keyOf(tokens.at(-1)), keyOf(token)];
    const isPlain =
      before === '.' || (before === 'AS' && CLAUSE_WORDS.has(key)) || syntax.plainWords?.has(key);
    tokens.push(token.kind === 'word' && isPlain ? { ...token, kind: 'name' } : token);
  }
  if (tokens.length === 0) throw new SqlFault('The SQL is empty. Write a condition or a query.');
  return nest(tokens, source);
}

function unreadable(rest: string): SqlFault {
  if (rest.startsWith('/*'))
    return new SqlFault(`The SQL has a comment that is never closed: ${rest}. End it with */.`);
  if (/^['"]/.test(rest))
    return new SqlFault(`The SQL has a quote that is never closed: ${rest}. Add the closing quote.`);
  return new SqlFault(
    `The SQL cannot be read from here on: ${rest}. Put text and unusual names in matching quotes.`,
  );
}

function nest(tokens: readonly Token[], source: string): Node[] {
  const open: { value: Group['value']; start: number; outer: Node[] }[] = [];
  let items: Node[] = [];
  for (const token of tokens) {
    const key = keyOf(token);
    const last = open.at(-1);
    if (Object.hasOwn(CLOSERS, key)) {
      if (open.push({ value: key as Group['value'], start: token.start, outer: items }) > MOST_DEPTH) {
        throw new SqlFault(`The SQL is nested more than ${MOST_DEPTH} deep. Split it into several rules.`);
      }
      items = [];
    } else if (last && key === CLOSERS[last.value]) {
      last.outer.push({ kind: 'group', value: last.value, items, start: last.start, end: token.end });
      items = last.outer;
      open.pop();
    } else if ([')', ']', '}'].includes(key)) {
      if (last) break;
      const before = excerpt(source, { start: Math.max(0, token.start - 40), end: token.end });
      throw new SqlFault(
        `The SQL has a ${key} that closes nothing: ${before}. Remove it, or add the opening bracket.`,
      );
    } else items.push(key === 'END' ? { ...token, kind: 'name' } : token);
  }
  const unclosed = open.at(-1);
  if (!unclosed) return items;
  const rest = excerpt(source, { start: unclosed.start, end: source.length });
  throw new SqlFault(
    `The SQL has a ${unclosed.value} that is never closed: ${rest}. Add the missing ${CLOSERS[unclosed.value]}.`,
  );
}
