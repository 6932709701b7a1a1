import { allRows, type Connection, SqlError } from '../../../backends/connection.js';
import type { Listing } from '../../../backends/spark/readers/cluster-files.js';
import { ClusterText, isDecodable } from '../../../backends/spark/readers/cluster-text.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import { EdqCheckError } from '../../../model/error.js';
import { type Dataset, rawColumn, type Reader, RECORD_INDEX } from '../contract/contract.js';
import { openEntity, warnOfEncoding } from '../readers/read-entity.js';
import type { RawCounts } from '../readers/read-submission.js';
import { type EntityRequest, type Reading, Refusal } from '../readers/reading.js';
import { csvQuery } from './csv-query.js';
import { jsonQuery } from './json-query.js';
import { NO_TEXT } from './raw-sql.js';
import { XmlChunks } from './xml-chunks.js';
import { xmlQuery } from './xml-query.js';

const SAMPLE_TAGS = 20_000;

/** Makes raw tables of ordinary files. Anything odd is left to this machine's readers, which alone can say what is wrong. */
export class EntitiesInCluster {
  private files: ClusterText | undefined;
  private xml: XmlChunks | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly path: string,
    private readonly listing: Listing,
  ) {}

  async read(table: string, reader: Reader, request: EntityRequest): Promise<RawCounts | undefined> {
    try {
      const files = (this.files ??= await ClusterText.open(this.connection, this.path));
      const reading = await startOf(files, reader, request);
      const query = reading && (await this.queryFor(files, reading, reader));
      if (reading === undefined || query === undefined) return undefined;
      const counts = await defineRaw(this.connection, table, query, request.dataset);
      if (counts === undefined || isRefused(reader, counts)) return undefined;
      warnOfEncoding(reading);
      return counts;
    } catch (error) {
      // The server may see a file that its executors cannot read.
      if (error instanceof SqlError) return undefined;
      throw error;
    }
  }

  private async queryFor(files: ClusterText, reading: Reading, reader: Reader): Promise<string | undefined> {
    if (reader.kind === 'csv') return csvQuery(files, reading, reader);
    if (reader.kind === 'json') return jsonQuery(files, reading);
    // Spark resolves one nested function at each turn, and a model in a model takes several.
    await this.connection.execute(['SET spark.sql.analyzer.maxIterations = 1000']);
    return xmlQuery((this.xml ??= new XmlChunks(files, this.listing)), reading, reader);
  }
}

/** Undefined if a record is odd. */
export async function defineRaw(
  connection: Connection,
  table: string,
  query: string,
  { fields }: Dataset,
): Promise<RawCounts | undefined> {
  await connection.execute(SPARK.defineTable(table, query));
  const anyValue = `coalesce(${[NO_TEXT, ...fields.map((_, field) => rawColumn(field))].join(', ')})`;
  const [[rows, records, filled]] = await allRows(
    connection,
    `SELECT count(*), count(${RECORD_INDEX}), count(${anyValue}) FROM ${table}`,
  );
  return rows === records ? { records: Number(records), hasValues: filled !== 0 } : undefined;
}

function isRefused(reader: Reader, { records }: RawCounts): boolean {
  if (reader.kind !== 'csv') return false;
  return records === 0 ? reader.needsRecords : records > 1 && reader.repeating !== null;
}

async function startOf(
  files: ClusterText,
  reader: Reader,
  request: EntityRequest,
): Promise<Reading | undefined> {
  // XML may be all on one line.
  const sample = await (reader.kind === 'xml' ? files.sample(SAMPLE_TAGS, '>') : files.sample(0));
  try {
    const reading = await openEntity(sample, reader, request);
    const { window, text } = reading;
    await text.settle(window);
    return isDecodable(text) ? reading : undefined;
  } catch (error) {
    if (error instanceof EdqCheckError || error instanceof Refusal) return undefined;
    throw error;
  }
}
