const PLACEHOLDER = /\$(?:\$|([a-z_]\w*)|\{([a-z_]\w*)\})/gi;

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, bare, braced]) => bare ?? braced ?? []);
}

/** As text, wherever they stand. The arguments go in first, so one may hold `$column`, or replace it. */
export function substitute(template: string, values: ReadonlyMap<string, string>, column: string): string {
  const fill = (text: string, valueOf: (name: string) => string | undefined): string =>
    text.replace(PLACEHOLDER, (all, bare?: string, braced?: string) => valueOf(bare ?? braced ?? '$') ?? all);
  const last = new Map([
    ['column', column],
    ['$', '$'],
  ]);
  // A name that brings its own quotes needs none of the SQL's.
  const filled = fill(template, (name) => values.get(name));
  const unquoted = column.startsWith('`') ? filled.replace(/`(\$column|\$\{column\})`/g, '$1') : filled;
  return fill(unquoted, (name) => last.get(name));
}

const BIGQUERY_ESCAPE =
  /\\(?:[abfnrtv\\?"'`]|[0-3][0-7]{2}|[xX][\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/g;

/**
 * CloudDQ puts a pattern in a BigQuery string, which uses up one layer of backslashes.
 * A pattern that BigQuery would refuse, as it does a lone `\w`, is taken as it stands.
 */
export function decodePattern(pattern: string): string {
  if (pattern.replace(BIGQUERY_ESCAPE, '').includes('\\')) return pattern;
  return pattern.replace(BIGQUERY_ESCAPE, (escape) => {
    if (/^.[uU]/.test(escape)) return `\\x{${escape.slice(2)}}`;
    return /^.\W/.test(escape) ? escape[1] : escape;
  });
}
