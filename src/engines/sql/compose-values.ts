import { raw } from '../../backends/backend.js';
import type { Connection, SqlRow } from '../../backends/connection.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS } from '../../model/limits.js';
import { formatCount } from '../../model/names.js';
import { COMPOSED, INPUT } from './names.js';
import { mayNeedNfc } from './nfc-sql.js';
import type { SqlPlan } from './sql-plan.js';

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
