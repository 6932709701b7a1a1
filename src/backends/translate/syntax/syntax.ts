import { SqlFault, type Token } from '../nodes.js';

const CONTROLS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** Without `kind`, what is matched is dropped. The pattern is sticky. */
export interface TokenRule {
  readonly pattern: RegExp;
  readonly kind?: Token['kind'];
  readonly decode?: (image: string) => string;
}

/** How one language is read. */
export interface Syntax {
  /** Tried in order, before the rules that all languages share. */
  readonly rules: readonly TokenRule[];
  /** Words, in capitals, that are never a bare name. */
  readonly reserved: ReadonlySet<string>;
  /** Words that a back end reserves and this language does not. */
  readonly plainWords?: ReadonlySet<string>;
  /** Functions whose arguments hold a FROM that names no table, if not those of standard SQL. */
  readonly callsWithFrom?: ReadonlySet<string>;
  readonly tableFunctions: ReadonlySet<string>;
  /** Whether FROM takes `UNNEST(array) AS element` and `alias.array`. */
  readonly readsArrays: boolean;
  /** Whether one quoted name can hold a whole dotted path. */
  readonly quotesPaths: boolean;
}

/** Takes off the quotation marks, between which a doubled one stands for itself. */
export const unquote = (image: string): string => image.slice(1, -1).replaceAll(image[0].repeat(2), image[0]);

/** An unknown escape keeps its backslash, so that a lone `\w` in a pattern has its plain meaning. */
export function decodeEscapes(text: string): string {
  return text.replace(
    /\\([0-3][0-7]{2}|[xX][\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g,
    (escape, body: string) => {
      if (body.length === 1) return CONTROLS[body] ?? ('\\?"\'`'.includes(body) ? body : escape);
      const code = /^\d/.test(body) ? parseInt(body, 8) : parseInt(body.slice(1), 16);
      if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
      throw new SqlFault(`The SQL holds ${escape}, which is no character. Correct the number.`);
    },
  );
}
