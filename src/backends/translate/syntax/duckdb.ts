import { wordSet } from '../nodes.js';
import { decodeEscapes, type Syntax, unquote } from './syntax.js';

export const DUCKDB_SYNTAX: Syntax = {
  rules: [
    { pattern: /'(?:[^']|'')*'(?!')/y, kind: 'text', decode: unquote },
    {
      pattern: /e'(?:[^'\\]|''|\\[^])*'(?!')/iy,
      kind: 'text',
      decode: (image) =>
        decodeEscapes(image.slice(2, -1).replace(/\\[^]|''/g, (pair) => (pair === "''" ? "'" : pair))),
    },
    { pattern: /\$\$[^]*?\$\$/y, kind: 'text', decode: (image) => image.slice(2, -2) },
    { pattern: /"(?:[^"]|"")+"(?!")/y, kind: 'name', decode: unquote },
    { pattern: /\d+(?:_\d+)+(?:\.\d+)?/y, kind: 'number' },
    { pattern: /::|:=|->>?|\*\*|\/\/|==|!?~~~?\*?|!~|\^@|&&|<@|@>|[%:@{}]/y, kind: 'symbol' },
  ],
  reserved:
    wordSet(`ALL AND ANTI ANY ARRAY AS ASC ASOF AT BETWEEN BOTH BY CASE CAST COLLATE CROSS DESC DISTINCT ELSE
    END ESCAPE EXCEPT EXISTS FALSE FETCH FOR FROM FULL GLOB GROUP HAVING ILIKE IN INNER INTERSECT INTERVAL IS ISNULL
    JOIN LAMBDA LATERAL LEADING LEFT LIKE LIMIT NATURAL NOT NOTNULL NULL OFFSET ON OR ORDER OUTER OVER POSITIONAL
    QUALIFY RIGHT SELECT SEMI SIMILAR SOME TABLESAMPLE THEN TO TRAILING TRUE UNION USING WHEN WHERE WINDOW WITH`),
  tableFunctions: wordSet('UNNEST RANGE GENERATE_SERIES JSON_EACH JSON_TREE'),
  readsArrays: false,
  quotesPaths: false,
};
