import { wordSet } from '../nodes.js';
import { type Syntax, unquote } from './syntax.js';

const ESCAPES = new Map(
  Object.entries({ 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

/** Spark drops the backslash of an unknown escape, so `'\d'` is `d`. */
const decodeText = (image: string): string =>
  image.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[01][0-7]{2}|[^])/g, (_, code: string) => {
    if (code.length === 1) return ESCAPES.get(code) ?? code;
    return String.fromCodePoint(code.length === 3 ? parseInt(code, 8) : parseInt(code.slice(1), 16));
  });

export const SPARK_SYNTAX: Syntax = {
  rules: [
    { pattern: /r(?:'[^']*'|"[^"]*")/iy, kind: 'text', decode: (image) => image.slice(2, -1) },
    { pattern: /x'(?:[\da-f]{2})*'/iy, kind: 'bytes', decode: (image) => image.slice(2, -1) },
    { pattern: /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"/y, kind: 'text', decode: decodeText },
    { pattern: /`(?:[^`]|``)+`(?!`)/y, kind: 'name', decode: unquote },
    {
      pattern: /\d+(?:\.\d*)?(?:BD|[LSYDF])\b/iy,
      kind: 'number',
      decode: (image) => image.replace(/(?<!B)[DF]$/i, 'e0').replace(/[a-z]+$/i, ''),
    },
    { pattern: /<=>|==|->|!(?!=)|[%:]/y, kind: 'symbol' },
  ],
  reserved:
    wordSet(`ALL AND ANTI ANY AS ASC BETWEEN BY CASE CROSS DESC DISTINCT DIV ELSE END ESCAPE EXCEPT EXISTS FALSE FROM FULL
    GROUP HAVING ILIKE IN INNER INTERSECT INTERVAL IS JOIN LATERAL LEFT LIKE LIMIT NATURAL NOT NULL ON OR ORDER OUTER
    OVER RECURSIVE REGEXP RIGHT RLIKE SELECT SEMI SOME TABLESAMPLE THEN TRUE UNION USING WHEN WHERE WITH`),
  plainWords: wordSet('DESCRIBE SHOW SUMMARIZE TABLE'),
  tableFunctions: new Set(),
  readsArrays: false,
  quotesPaths: false,
};
