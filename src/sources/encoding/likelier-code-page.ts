const WESTERN = /^(ISO-8859-1|windows-1252)$/i;
const SAMPLE_BYTES = 16_384;

/** A code page that fits these bytes better than Windows-1252, if there is one. */
export async function likelierCodePage(bytes: Buffer): Promise<string | undefined> {
  // Only the words with bytes outside ASCII tell code pages apart; the rest would drown them.
  const words = bytes.toString('latin1').split(/[^@-\xff]+/);
  const telling = words.filter((word) => /[\x80-\xff]/.test(word)).join(' ');
  const sample = Buffer.from(telling.slice(0, SAMPLE_BYTES), 'latin1');
  const [{ analyse }, { default: iconv }] = await Promise.all([import('chardet'), import('iconv-lite')]);
  const oddness = (name: string): number => countOddities(iconv.decode(sample, name));
  const western = oddness('windows-1252');
  const detected = analyse(sample).map(({ name }) => name.toLowerCase());
  const candidates = [...detected, 'windows-1250', 'windows-1251', 'cp850', 'macintosh'].filter(
    (name) => !WESTERN.test(name) && !name.startsWith('utf') && iconv.encodingExists(name),
  );
  const [best] = candidates.map((name) => ({ name, odd: oddness(name) })).sort((a, b) => a.odd - b.odd);
  return best.odd < western ? best.name : undefined;
}

/** Signs of the wrong code page: a rare symbol, a symbol or capital inside a word, mixed alphabets, a run of accents. */
const ODDITY = new RegExp(
  [
    /\uFFFD|\p{Cc}|[‚ƒ†‡ˆ‰˜¤¦¨¬¶¸](?=[^ -~])/u,
    /(?<=\p{L})[^\p{L}\p{M} ’–—\u00A0´·](?=\p{L})|[£¥³¹¿¯](?=\p{Ll})|(?<=\p{Ll})[³¹¿](?= |$)/u,
    /(?<=\p{Ll})(?![A-Z])\p{Lu}/u,
    /[A-Za-z](?!\p{sc=Latin})\p{L}|(?!\p{sc=Latin})\p{L}[A-Za-z]/u,
    /(?:(?![A-Za-z])\p{sc=Latin}){4}/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

function countOddities(text: string): number {
  return text.match(ODDITY)?.length ?? 0;
}
