import fc from 'fast-check';

const words = (text) => fc.constantFrom(...text.trim().split(/\s+/));
const joined = (part, maxLength, minLength = 0) =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(''));
const concat = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 3 }, rare);
const text = fc.constant;

const quantifier = concat(
  words('? * + * + {2} {0} {1} {0,1} {0,2} {1,3} {2,} {2,3}'),
  fc.constantFrom('', '', '', '', '?', '+'),
);
const opener = words('( ( ( ( (?: (?: (?: (?= (?! (?<= (?<! (?> (?i: (?s: (?-i: (?<n>');

function patterns(atom) {
  const level = (depth) => {
    const inner = depth === 0 ? atom : mostly(atom, concat(opener, level(depth - 1), text(')')));
    const sequence = joined(concat(inner, fc.oneof(text(''), text(''), quantifier)), 4);
    return mostly(sequence, concat(sequence, text('|'), sequence));
  };
  const flags = words('(?i) (?iu) (?m) (?s) (?d) (?md) (?x) (?U) (?iU)');
  return concat(fc.oneof(text(''), flags), level(2));
}

const member = words(String.raw`a b A k s é ß 😀 - ^ & && && a-c A-Z k-t à-ÿ \d \W \s \v \h \] \- \n
  \p{L} \P{Lu} \p{Lower} \x41 \Qa-\E [ab] [^a] [^\w&&[^b]] [b-z]`);
const characterClass = concat(words('[ [ [^'), joined(member, 4, 1), text(']'));

const richAtom = fc.oneof(
  words('a b A k s é ß İ ı σ 😀 1 _ . . - ] }'),
  words(String.raw`^ $ \A \z \Z \G \b \B \R \n \r \d \D \w \W \s \S \h \V \1 \k<n> \Q.a\E \0141
    \x{1F600} \u00e9 \cJ \pL \p{Lu} \p{Alpha} \P{Upper} \p{IsLatin} (?i) (?-i) (?m)`),
  characterClass,
);

const token = fc.oneof(
  fc.constantFrom(...'ab1 \n#()[]{}^$.|?*+\\&-,:<>=!'),
  fc.constantFrom(...'[[]]\\\\abx02uQEpcv '),
  words(String.raw`(?x) (? (?< \Q \E && {1 ,2} \x \u00 61 \0 \p{ L} \k<a> (?<a> [^`),
);

const cases = (source, alphabet, maxLength) =>
  fc.record({
    source,
    values: fc.array(joined(fc.constantFrom(...alphabet), maxLength), { minLength: 12, maxLength: 12 }),
  });

/** A pattern with values to try. Small alphabets make matches likely. */
export const patternCase = fc.oneof(
  cases(patterns(richAtom), 'aabbABkKK\u017fséÉßẞİıiσς😀𐐀1٣_ -&.\n\r\x85\u0301', 3),
  cases(patterns(words(String.raw`a a b b . [ab] (a) (.) (a|b) (b?) \1 \1 \2 ^ $`)), 'aab', 6),
  cases(patterns(words(String.raw`a . \n \r \R \s ^ $ $ \Z \z`)), 'a\n\n\r\r\u2028', 4),
  cases(patterns(words(String.raw`a . . \w \W \b \b \B 😀`)), 'aé_ \u0301\u0301😀𐐀\u{1d167}', 4),
  cases(concat(fc.constantFrom('', '(?x)'), joined(token, 8)), 'ab1 -&]^#\n\v', 2),
  cases(
    concat(fc.constantFrom('[', '(?x)[', '(?i)['), joined(mostly(member, token), 5), text(']')),
    'abcA1 -&[]^#\n\v',
    1,
  ),
);
