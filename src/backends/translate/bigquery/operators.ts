import { Call } from '../call.js';
import { type Node, wordSet } from '../nodes.js';
import type { Writer } from '../writer.js';
import { dividing } from './numbers.js';

/** A whole value, which has no `key`, or a keyword or symbol. */
export interface Piece {
  readonly sql: string;
  readonly key?: string;
  /** Of LIKE ANY and LIKE ALL. */
  readonly patterns?: readonly string[];
}

/** From the tightest. DuckDB gives the last four one rank, and reads `^` as a power. */
const RANKS = ['* / ||', '+ -', '<< >>', '&', '^', '|'].map(wordSet);

const TEMPLATES: Readonly<Record<string, string>> = {
  '/': dividing('$1 / $2'),
  '^': 'xor($1, $2)',
  '&': '$1 & $2',
  '|': '$1 | $2',
  '<<': 'CAST($1 AS BIGINT) << $2',
  '>>': "CASE WHEN $1 < 0 THEN FAIL('A negative number cannot be shifted') ELSE $1 >> $2 END",
};

const IN_CONDITION = wordSet('= != <> < <= > >= IS NOT IN BETWEEN AND OR');

const isValue = (piece: Piece | undefined): piece is Piece & { key: undefined } =>
  piece !== undefined && piece.key === undefined;

export function joinPieces(pieces: readonly Piece[], nodes: readonly Node[], writer: Writer): string {
  const call = new Call(writer, nodes);
  const folded = RANKS.reduce((rest, rank) => fold(rest, rank, call), pieces);
  const runs: Piece[][] = [];
  let before: Piece | undefined;
  for (const piece of foldLike(folded, call)) {
    const joins = [before, piece].every(
      (each) => each && (isValue(each) || IN_CONDITION.has(each.key ?? '')),
    );
    if (joins && !(isValue(before) && isValue(piece))) runs[runs.length - 1].push(piece);
    else runs.push([piece]);
    before = piece;
  }
  return runs.map((run) => shortCircuit(run, 'OR', writer)).join(' ');
}

function fold(pieces: readonly Piece[], rank: ReadonlySet<string>, call: Call): Piece[] {
  const folded: Piece[] = [];
  for (const right of pieces) {
    const [left, key = ''] = [folded.at(-2), folded.at(-1)?.key];
    if (isValue(left) && isValue(right) && rank.has(key))
      folded.splice(-2, 2, { sql: operate(left.sql, key, right.sql, call) });
    else folded.push(right);
  }
  return folded;
}

function operate(left: string, key: string, right: string, call: Call): string {
  // DuckDB multiplies small literals in 32 bits.
  if (key === '*' && [left, right].every((sql) => sql.length < 19 && /^\d+$/.test(sql)))
    return String(BigInt(left) * BigInt(right));
  const cannotFail = key === '/' && Number(right) > 0;
  return Object.hasOwn(TEMPLATES, key) && !cannotFail
    ? call.fill(TEMPLATES[key], [left, right])
    : `${left} ${key} ${right}`;
}

/** A backslash escapes in BigQuery's patterns. */
function foldLike(pieces: readonly Piece[], call: Call): Piece[] {
  const folded: Piece[] = [];
  for (const piece of pieces) {
    if (folded.at(-1)?.key !== 'LIKE') {
      folded.push(piece);
      continue;
    }
    const isNegated = folded.at(-2)?.key === 'NOT';
    const [left] = folded.splice(isNegated ? -3 : -2);
    if (!isValue(left) || !(isValue(piece) || piece.patterns))
      throw call.refuse('LIKE needs a value and a pattern.');
    const tests = (piece.patterns ?? [piece.sql]).map((pattern) =>
      call.writer.bounded(`${left.sql} ${isNegated ? 'NOT ' : ''}LIKE ${pattern} ESCAPE '\\'`),
    );
    folded.push({ sql: `(${tests.join(piece.key === 'ALL' ? ' AND ' : ' OR ')})` });
  }
  return folded;
}

/** DuckDB works out both sides of AND and OR, so `b = 0 OR a / b > 1` would fail. A side that can fail goes inside a CASE. */
function shortCircuit(run: readonly Piece[], operator: 'AND' | 'OR', writer: Writer): string {
  const terms: Piece[][] = [[]];
  let inBetween = false;
  for (const piece of run) {
    if (piece.key === operator && !inBetween) terms.push([]);
    else terms[terms.length - 1].push(piece);
    if (piece.key === 'BETWEEN' || piece.key === 'AND') inBetween = piece.key === 'BETWEEN';
  }
  const texts = terms.map((term) =>
    operator === 'OR' ? shortCircuit(term, 'AND', writer) : term.map(({ sql }) => sql).join(' '),
  );
  // In a window's frame, AND stands between keywords.
  if (texts.includes('')) return texts.join(` ${operator} `);
  let decided = '';
  return texts
    .map((sql) => {
      const guarded =
        decided && sql.includes('error(') ? writer.bounded(`CASE ${decided}ELSE ${sql} END`) : sql;
      decided += `WHEN (${sql}) IS ${operator === 'OR' ? 'TRUE' : 'FALSE'} THEN NULL `;
      return guarded;
    })
    .join(` ${operator} `);
}
