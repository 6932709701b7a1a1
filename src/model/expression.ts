/** A formula, whichever format it was written in. An operator is a call of the function named by its sign. */
export type Expression =
  | { readonly kind: 'text'; readonly text: string }
  /** In plain decimal digits, with a point. */
  | { readonly kind: 'number'; readonly digits: string }
  | { readonly kind: 'boolean'; readonly value: boolean }
  /** A null tag stands for the value that the check is applied to. */
  | { readonly kind: 'attribute'; readonly tag: string | null }
  | { readonly kind: 'call'; readonly name: string; readonly arguments: readonly Expression[] };

/** A formula names a column outright with a tag in square brackets. */
export function columnOfTag(tag: string): string {
  return /^\[.+\]$/s.test(tag) ? tag.slice(1, -1) : tag;
}

/** Each tag that the expression reads, once. */
export function tagsOf(expression: Expression): (string | null)[] {
  if (expression.kind === 'attribute') return [expression.tag];
  return expression.kind === 'call' ? [...new Set(expression.arguments.flatMap(tagsOf))] : [];
}
