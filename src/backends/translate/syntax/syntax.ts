import type { Token } from '../nodes.js';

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
