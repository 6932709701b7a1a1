import { type CharSet, range, union } from '../../language/patterns/char-set.js';
import type { Dialect } from '../../model/dialect.js';
import { LONG_RUN_OF_MARKS, toNfc } from '../../model/nfc.js';
import { isStable } from '../scanner/code-points.js';
import { printSet } from '../../language/checks/sql/print-set.js';
import { raw } from '../../backends/backend.js';
import { allRows, type Connection, type SqlRow } from '../../backends/connection.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS } from '../../model/limits.js';
import { formatCount } from '../../model/names.js';
import { COMPOSED, INPUT } from './names.js';
import type { SqlPlan } from './sql-plan.js';

/** Beyond this lie only ideographs, the first plane of which is stable, and selectors. */
const TESTED = 0x20000;

/** Text of up to this length is quick to normalise, whatever it holds. */
const QUICK_BYTES = 500;

const COMPOSED_COLUMNS = ['__written', '__composed'].map((name) => ({ name, type: 'text' }) as const);

let pattern: string | undefined;

/** For a back end without form NFC: whether the text could be other than it is in that form. */
export function mayNeedNfc(text: string, dialect: Dialect): string {
  // The look-ahead spares Latin text a walk through hundreds of ranges.
  pattern ??= `(?=[^\\x{0}-\\x{2ff}])${printSet(unstableCharacters(), dialect)}`;
  return `(octet_length(${text}) > length(${text}) AND ${dialect.finds(text, pattern)})`;
}

function unstableCharacters(): CharSet {
  const ranges = [range(0x2f800, 0x10ffff)];
  for (let from = 0; from < TESTED; from++) {
    if (isStable(from)) continue;
    let to = from;
    while (!isStable(to + 1)) to++;
    ranges.push(range(from, to));
    from = to;
  }
  return union(ranges);
}

/**
 * Fills `COMPOSED`. The interpreter can judge a doubtful value again by itself, but not a whole-table check, for
 * which two spellings of one text must be equal in the back end.
 */
export async function composeValues(connection: Connection, { bound, composed }: SqlPlan): Promise<void> {
  const values = `SELECT explode(array(${composed.map(raw).join(', ')})) AS __written FROM ${INPUT}`;
  const doubtful = `SELECT DISTINCT __written FROM (${values}) WHERE ${mayNeedNfc('__written', connection.dialect)}`;
  const changed: SqlRow[] = [];
  for await (const rows of connection.query(doubtful)) {
    for (const [written] of rows) {
      const text = toNfc(String(written));
      if (text !== written) changed.push([written, text]);
    }
    if (changed.length > LIMITS.clusterQuestions)
      throw new EdqCheckError(
        'too-many-values',
        `${bound.input} has more than ${formatCount(LIMITS.clusterQuestions)} different values with combining accents, which ${connection.dialect.title} ` +
          'cannot compare by itself. Save the data in Unicode form NFC, or leave out the Unique, Lookup and SQL checks with --only.',
      );
  }
  await connection.upload(COMPOSED, COMPOSED_COLUMNS, [changed]);
}

/**
 * For a back end that has form NFC, but takes quadratic time over a long run of combining marks.
 * Fills `COMPOSED` with the values that have one, and returns the columns in which they stand.
 */
export async function composeLongRuns(connection: Connection, { shape }: SqlPlan): Promise<number[]> {
  if (shape.columns.length === 0) return [];
  const hasRun = (column: number): string =>
    `CASE WHEN strlen(${raw(column)}) > ${QUICK_BYTES} THEN ${connection.dialect.finds(raw(column), `\\pM{${LONG_RUN_OF_MARKS}}`)} END`;
  const tests = shape.columns.map((column) => `bool_or(${hasRun(column)})`);
  const [found] = await allRows(connection, `SELECT ${tests.join(', ')} FROM ${INPUT}`);
  const columns = shape.columns.filter((_, at) => found[at] === true);
  if (columns.length === 0) return [];
  const values = columns.map(
    (column) => `SELECT DISTINCT ${raw(column)} FROM ${INPUT} WHERE ${hasRun(column)}`,
  );
  const rows = await allRows(connection, values.join(' UNION '));
  await connection.upload(COMPOSED, COMPOSED_COLUMNS, [rows.map(([text]) => [text, toNfc(String(text))])]);
  return columns;
}
