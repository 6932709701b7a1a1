export type CharSet =
  | { readonly kind: 'range'; readonly from: number; readonly to: number }
  /** `name` is as JavaScript writes it inside `\p{…}`, such as `Lu` or `Script=Greek`. */
  | { readonly kind: 'property'; readonly name: string }
  | { readonly kind: 'union' | 'intersection'; readonly sets: readonly CharSet[] }
  | { readonly kind: 'complement'; readonly set: CharSet };

export const range = (from: number, to: number = from): CharSet => ({ kind: 'range', from, to });
export const complement = (set: CharSet): CharSet => ({ kind: 'complement', set });
export const union = (sets: readonly CharSet[]): CharSet =>
  sets.length === 1 ? sets[0] : { kind: 'union', sets };
export const intersection = (sets: readonly CharSet[]): CharSet =>
  sets.length === 1 ? sets[0] : { kind: 'intersection', sets };

/** Reads characters and ranges as in `a-z_`. */
export function characters(list: string): CharSet {
  const parts = [...list.matchAll(/(.)(?:-(.))?/gs)];
  return union(parts.map(([, from, to = from]) => range(from.charCodeAt(0), to.charCodeAt(0))));
}

/** The union of Unicode properties, named with spaces between. */
export function properties(names: string): CharSet {
  return union(names.split(' ').map((name) => ({ kind: 'property', name })));
}

export const ANY = range(0, 0x10ffff);
export const LINE_ENDS = characters('\n\r\x85\u2028\u2029');
export const VERTICAL_SPACE = characters('\n-\r\x85\u2028\u2029');

const nativeTests = new Map<string, RegExp>();

/** Throws a SyntaxError for a property that this version of Node does not know. */
export function nativeTest(name: string): RegExp {
  let test = nativeTests.get(name);
  if (!test) nativeTests.set(name, (test = new RegExp(`\\p{${name}}`, 'u')));
  return test;
}

export function contains(set: CharSet, codePoint: number): boolean {
  switch (set.kind) {
    case 'range':
      return codePoint >= set.from && codePoint <= set.to;
    case 'property':
      return nativeTest(set.name).test(String.fromCodePoint(codePoint));
    case 'union':
      return set.sets.some((part) => contains(part, codePoint));
    case 'intersection':
      return set.sets.every((part) => contains(part, codePoint));
    case 'complement':
      return !contains(set.set, codePoint);
  }
}
