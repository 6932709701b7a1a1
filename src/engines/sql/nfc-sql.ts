import { type CharSet, range, union } from '../../language/patterns/char-set.js';
import type { Dialect } from '../../model/dialect.js';
import { isStable } from '../scanner/code-points.js';
import { printSet } from '../../language/checks/sql/print-set.js';
import { raw } from '../../backends/backend.js';
import type { Connection, SqlRow } from '../../backends/connection.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS } from '../../model/limits.js';
import { formatCount } from '../../model/names.js';
import { COMPOSED, INPUT } from './names.js';
import type { SqlPlan } from './sql-plan.js';

/** Beyond this lie only ideographs, the first plane of which is stable, and selectors. */
const TESTED = 0x20000;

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
      const text = String(written).normalize('NFC');
      if (text !== written) changed.push([written, text]);
    }
    if (changed.length > LIMITS.clusterQuestions)
      throw new EdqCheckError(
        'too-many-values',
        `${bound.input} has more than ${formatCount(LIMITS.clusterQuestions)} different values with combining accents, which ${connection.dialect.title} ` +
          'cannot compare by itself. Save the data in Unicode form NFC, or leave out the Unique, Lookup and SQL checks with --only.',
      );
  }
  const columns = ['__written', '__composed'].map((name) => ({ name, type: 'text' }) as const);
  await connection.upload(COMPOSED, columns, [changed]);
}
