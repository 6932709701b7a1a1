import { wordSet } from '../nodes.js';
import { decodeEscapes, type Syntax } from './syntax.js';

const QUOTED = ["'", '"']
  .map(
    (mark) =>
      String.raw`${mark}{3}(?:[^\\]|\\[^])*?${mark}{3}|(?!${mark}{3})${mark}(?:[^\\${mark}]|\\[^])*${mark}`,
  )
  .join('|');

function decodeLiteral(image: string): string {
  const opening = image.search(/['"]/);
  const marks = image.startsWith(image[opening].repeat(3), opening) ? 3 : 1;
  const body = image.slice(opening + marks, -marks);
  return /r/i.test(image.slice(0, opening)) ? body : decodeEscapes(body);
}

export const BIGQUERY_SYNTAX: Syntax = {
  rules: [
    { pattern: /#[^\r\n]*/y },
    { pattern: new RegExp(`r?(?:${QUOTED})`, 'iy'), kind: 'text', decode: decodeLiteral },
    {
      pattern: new RegExp(`(?:br?|rb)(?:${QUOTED})`, 'iy'),
      kind: 'bytes',
      decode: (image) =>
        Buffer.from(decodeLiteral(Buffer.from(image).toString('latin1')), 'latin1').toString('hex'),
    },
    { pattern: /`(?:[^`\\]|\\[^])+`/y, kind: 'name', decode: (image) => decodeEscapes(image.slice(1, -1)) },
    { pattern: /0x[\da-f]{1,16}/iy, kind: 'number', decode: (image) => BigInt(image).toString() },
  ],
  reserved:
    wordSet(`ALL AND ANY ARRAY AS ASC AT BETWEEN BY CASE CAST COLLATE CROSS CUBE CURRENT DESC DISTINCT ELSE
    END ESCAPE EXCEPT EXCLUDE EXISTS EXTRACT FALSE FETCH FOLLOWING FOR FROM FULL GROUP GROUPING GROUPS HAVING IF IGNORE
    IN INNER INTERSECT INTERVAL IS JOIN LATERAL LEFT LIKE LIMIT NATURAL NOT NULL NULLS ON OR ORDER OUTER OVER
    PARTITION PRECEDING QUALIFY RANGE RECURSIVE RESPECT RIGHT ROLLUP ROWS SELECT SOME STRUCT TABLESAMPLE THEN TO TRUE
    UNBOUNDED UNION UNNEST USING WHEN WHERE WINDOW WITH WITHIN`),
  plainWords:
    wordSet(`ANALYSE ANALYZE ANTI ASOF ASYMMETRIC AUTHORIZATION BINARY BOTH CHECK COLLATION COLUMN COLUMNS
    CONCURRENTLY CONSTRAINT DEFERRABLE DESCRIBE DO FOREIGN FREEZE GENERATED GLOB ILIKE INITIALLY ISNULL LAMBDA LEADING
    MAP NOTNULL ONLY OVERLAPS PIVOT PIVOT_LONGER PIVOT_WIDER PLACING POSITIONAL PRIMARY REFERENCES RETURNING SEMI SHOW
    SIMILAR SUMMARIZE SYMMETRIC TABLE TRAILING UNIQUE UNPACK UNPIVOT VALUES VARIADIC VERBOSE`),
  callsWithFrom: wordSet('EXTRACT'),
  tableFunctions: new Set(),
  readsArrays: true,
  quotesPaths: true,
};
