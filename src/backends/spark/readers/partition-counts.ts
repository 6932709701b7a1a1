import { EdqCheckError } from '../../../model/error.js';
import { LIMITS } from '../../../model/limits.js';
import { allRows, type Connection } from '../../connection.js';
import { SPARK } from '../spark-dialect.js';
import { freshName } from '../locations.js';

/** Spark's row id holds the partition above these bits, and the row's place within it below them. */
const PLACE_BITS = 33;
export const placeIn = (id: string): string => `(${id} & ${2 ** PLACE_BITS - 1})`;
const partitionOf = (id: string): string => `shiftright(${id}, ${PLACE_BITS})`;

/**
 * A query whose rows lie in partitions that are the same at every reading. Each row has `__id`, its `__file`, the
 * `__start` of its partition in that file, and `__row`, its line.
 */
export interface Rows {
  readonly query: string;
  /** Whether `__row` counts from the start of the partition, rather than of the file. */
  readonly isRelative: boolean;
}

export function rowsOfFiles(view: string, items: string): Rows {
  const placed =
    'monotonically_increasing_id() AS __id, input_file_name() AS __file, input_file_block_start() AS __start';
  const query = `SELECT *, ${placeIn('__id')} + 1 AS __row FROM (SELECT ${items}, ${placed} FROM ${view})`;
  return { query, isRelative: true };
}

/** Runs a query that has `__file` and `__row`, and keeps its rows in their order. */
export async function keptRows(connection: Connection, query: string): Promise<Rows> {
  const table = freshName();
  await connection.execute(SPARK.defineTable(table, query));
  return {
    query: `SELECT *, monotonically_increasing_id() AS __id, 0 AS __start FROM ${table}`,
    isRelative: false,
  };
}

/** The columns by which rows are grouped to be counted. */
export const PARTITION_COLUMNS = ['__partition', '__first_file', '__first_start', '__row_class'];

/** The rows of a query, with `PARTITION_COLUMNS`. */
export function marked(rows: string, rowClass: string): string {
  const atFirst = (item: string): string => `CASE WHEN ${placeIn('__id')} = 0 THEN ${item} END`;
  const marks = [partitionOf('__id'), atFirst('__file'), atFirst('__start'), rowClass];
  return `SELECT *, ${marks.map((mark, index) => `${mark} AS ${PARTITION_COLUMNS[index]}`).join(', ')}\nFROM (${rows})`;
}

/** The rows of one partition that have one class. */
export interface Group {
  readonly partition: number;
  readonly file: string;
  readonly rowClass: string;
  readonly count: number;
  readonly firstLine: number;
}

/** What an input's rows are like, and how many stand before each partition. */
export class PartitionCounts {
  private constructor(
    private readonly rows: Rows,
    /** In the order of the input. */
    readonly groups: readonly Group[],
  ) {}

  /** Makes a pass over the input. `wider` may add columns that the class needs. */
  static of(
    connection: Connection,
    name: string,
    rows: Rows,
    rowClass: string,
    wider = rows.query,
  ): Promise<PartitionCounts> {
    const counted = `(SELECT *, __row AS __line, 1 AS __count FROM (${marked(wider, rowClass)}))`;
    return PartitionCounts.ofCounted(connection, name, rows, counted);
  }

  /** From a table with `PARTITION_COLUMNS`, in which a row stands for `__count` rows, the first with the `__row` of `__line`. */
  static async ofCounted(
    connection: Connection,
    name: string,
    rows: Rows,
    table: string,
  ): Promise<PartitionCounts> {
    const found = await allRows(
      connection,
      `SELECT ${PARTITION_COLUMNS.join(', ')}, sum(__count), min(__line) FROM ${table} GROUP BY ALL LIMIT ${LIMITS.clusterShapes + 1}`,
    );
    if (found.length > LIMITS.clusterShapes) {
      const message = `${name} is too large, or its records have too many different sets of keys, to be read on Spark. Save it as Parquet, or check it in parts.`;
      throw new EdqCheckError('too-many-shapes', message);
    }
    const byPartition = new Map<unknown, typeof found>();
    for (const row of found) byPartition.set(row[0], [...(byPartition.get(row[0]) ?? []), row]);
    const firsts = found
      .filter(([, file]) => file !== null)
      .map(([partition, file, start]) => ({
        partition: Number(partition),
        file: String(file),
        start: Number(start),
      }))
      .sort(
        (a, b) =>
          Number(a.file > b.file) - Number(a.file < b.file) || a.start - b.start || a.partition - b.partition,
      );
    let before = 0;
    const groups = firsts.flatMap(({ partition, file }, index) => {
      if (!rows.isRelative || file !== firsts[index - 1]?.file) before = 0;
      const own = (byPartition.get(partition) ?? []).map(([, , , rowClass, count, first]) => ({
        partition,
        file,
        rowClass: String(rowClass),
        count: Number(count),
        firstLine: before + Number(first),
      }));
      before += total(own);
      return own.sort((a, b) => a.firstLine - b.firstLine);
    });
    return new PartitionCounts(rows, groups);
  }

  where(test: (rowClass: string) => boolean): Group[] {
    return this.groups.filter(({ rowClass }) => test(rowClass));
  }

  /** The rows that meet `condition`, which are those of these groups, with `__record` and `__line`. */
  numbered(records: readonly Group[], condition: string): string {
    const own = 'monotonically_increasing_id() AS __record, __row AS __line';
    return this.renumbered(records, `SELECT *, ${own} FROM (${this.rows.query}) WHERE ${condition}`);
  }

  /** Gives true numbers to a query whose `__record` is a row id among these records, and whose `__line` is a `__row`. */
  renumbered(records: readonly Group[], query: string): string {
    const isOneFile = this.groups.every(({ file }) => file === this.groups[0].file);
    const line = this.rows.isRelative ? `${countsBefore(this.groups)} + __line` : '__line';
    return (
      `SELECT * EXCEPT (__record, __line), ${countsBefore(records)} + ${placeIn('__record')} + 1 AS __record, ` +
      `${isOneFile ? line : 'CAST(NULL AS BIGINT)'} AS __line\nFROM (${query})`
    );
  }
}

export function total(groups: readonly Group[]): number {
  return groups.reduce((sum, { count }) => sum + count, 0);
}

/** SQL for how many rows of these groups stand before the partition of `__record`. */
function countsBefore(groups: readonly Group[]): string {
  const before: (number | undefined)[] = [0];
  let sum = 0;
  groups.forEach(({ partition, count }, index) => {
    if (partition !== groups[index - 1]?.partition) before[partition] = sum;
    sum += count;
  });
  return `get(array(${Array.from(before, (count) => `${count ?? 0}L`).join(', ')}), CAST(${partitionOf('__record')} AS INT))`;
}
