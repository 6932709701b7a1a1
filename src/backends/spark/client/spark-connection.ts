import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { MIB } from '../../../model/limits.js';
import { cleanUps } from '../../../system/clean-ups.js';
import {
  allRows,
  type Connection,
  type SqlColumn,
  type SqlRow,
  type UploadColumn,
} from '../../connection.js';
import { SPARK, TABLE_DEFINITION } from '../spark-dialect.js';
import { parseAddress } from './address.js';
import { rowsOf, toArrow } from './arrow-rows.js';
import type { Response } from './messages.js';
import { isBrokenLink, Session } from './session.js';
import { SETTINGS } from './settings.js';

const RETRY_MILLISECONDS = [50, 250, 1000, 2000];
const OPTIONS = [{ reattach: { on: true } }, { chunking: { on: true, chunkBytes: 2 * MIB } }];

/** A proxy in front of the server may keep gRPC's usual limit of 4 MiB a message. */
const UPLOAD_BYTES = 3 * MIB;
const ERROR_IF_EXISTS = 3;
const TWO_COPIES = { useDisk: true, useMemory: true, deserialized: true, replication: 2 };

const statement = (query: string): object => ({ sql: { query } });
/** Spark runs any command that it is asked to query, but none can start with a bracket. */
const onlyQuery = (query: string): string => `(\n${query}\n)`;

/** A session of its own on a Spark Connect server. All that it defines is temporary. */
export class SparkConnection implements Connection {
  readonly dialect = SPARK;
  private uploads = 0;
  private closing: Promise<void> | undefined;

  private constructor(private readonly session: Session) {
    cleanUps.add(this);
  }

  static async open(address: string): Promise<SparkConnection> {
    const connection = new SparkConnection(new Session(parseAddress(address)));
    try {
      await connection.session.open(SETTINGS);
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  async execute(statements: readonly string[]): Promise<void> {
    for (const text of statements) {
      const table = TABLE_DEFINITION.exec(text);
      await (table ? this.keep(table[1], table[2]) : this.run({ root: statement(text) }));
    }
  }

  query(query: string): AsyncGenerator<SqlRow[], void> {
    return rowsOf(executePlan(this.session, { root: statement(onlyQuery(query)) }));
  }

  async columnsOf(query: string): Promise<SqlColumn[]> {
    const root = statement(`DESCRIBE QUERY ${onlyQuery(query)}`);
    const rows = await allRows({ query: () => rowsOf(executePlan(this.session, { root })) }, query);
    return rows.map(([name, type]) => ({ name: String(name), type: String(type) }));
  }

  async upload(
    name: string,
    columns: readonly UploadColumn[],
    portions: AsyncIterable<Iterable<SqlRow>> | Iterable<Iterable<SqlRow>>,
  ): Promise<void> {
    const parts: string[] = [];
    const waiting: SqlRow[] = [];
    let bytes = 0;
    const send = async (): Promise<void> => {
      const part = `__upload${this.uploads++}`;
      await this.name(part, { localRelation: { data: toArrow(columns, waiting.splice(0)) } });
      parts.push(`SELECT * FROM ${part}`);
      bytes = 0;
    };
    for await (const rows of portions) {
      for (const row of rows) {
        const size = row.reduce<number>(
          (sum, value) => sum + 8 + (typeof value === 'string' ? Buffer.byteLength(value) : 0),
          0,
        );
        if (bytes > 0 && bytes + size > UPLOAD_BYTES) await send();
        waiting.push(row);
        bytes += size;
      }
    }
    if (waiting.length > 0) await send();
    const nulls = columns.map(({ type }) => `CAST(NULL AS ${SPARK.types[type]})`);
    const all = parts.join(' UNION ALL ') || `SELECT ${nulls.join(', ')} WHERE FALSE`;
    const names = columns.map((column) => SPARK.identifier(column.name));
    await this.execute(SPARK.defineView(name, `SELECT * FROM (${all}) AS parts(${names.join(', ')})`));
  }

  /** Has the cluster write a result, as text if it has one column, into a folder that must not exist yet. */
  async write(query: string, source: 'text' | 'parquet', path: string): Promise<void> {
    const input = statement(onlyQuery(query));
    await this.run({ command: { write: { input, source, path, mode: ERROR_IF_EXISTS } } });
  }

  close(): Promise<void> {
    return (this.closing ??= this.session.close().finally(() => cleanUps.delete(this)));
  }

  /**
   * Spark's own cache is shared between sessions, so it could answer with an older file's rows, and it computes
   * lost rows again, perhaps differently. A checkpoint on two executors is private and outlives either.
   */
  private async keep(name: string, query: string): Promise<void> {
    const checkpoint = { relation: statement(onlyQuery(query)), local: true, eager: true, level: TWO_COPIES };
    const responses = await this.run({ command: { checkpoint } });
    await this.name(name, {
      kept: responses.find(({ checkpointed }) => checkpointed)?.checkpointed?.relation,
    });
  }

  private async name(name: string, input: object): Promise<void> {
    await this.run({ command: { createView: { input, name, replace: true } } });
  }

  private async run(plan: object): Promise<Response[]> {
    const responses: Response[] = [];
    for await (const response of executePlan(this.session, plan)) responses.push(response);
    return responses;
  }
}

/**
 * The responses to a plan, read only as they are asked for. The server ends a stream every few minutes, and a link
 * may break, so until it says that the result is complete we attach again after the last response that came.
 */
async function* executePlan(session: Session, plan: object): AsyncGenerator<Response, void> {
  const operationId = randomUUID();
  const start = (): ReturnType<Session['stream']> =>
    session.stream('ExecutePlan', { operationId, plan, options: OPTIONS });
  let stream = start();
  let lastResponseId: string | undefined;
  let failures = 0;
  try {
    for (;;) {
      try {
        let isComplete = false;
        for await (const response of stream as AsyncIterable<Response>) {
          failures = 0;
          lastResponseId = response.responseId;
          isComplete ||= response.resultComplete !== undefined;
          yield response;
          if (response.arrowBatch !== undefined)
            void session.release('ReleaseExecute', { operationId, until: { responseId: lastResponseId } });
        }
        if (isComplete) return;
      } catch (error) {
        const neverArrived = lastResponseId === undefined && /OPERATION_NOT_FOUND/.test(String(error));
        if (!(neverArrived || isBrokenLink(error)) || failures === RETRY_MILLISECONDS.length)
          throw session.explain(error);
        await sleep(RETRY_MILLISECONDS[failures++]);
        if (neverArrived) {
          stream = start();
          continue;
        }
      }
      stream = session.stream('ReattachExecute', { operationId, lastResponseId });
    }
  } finally {
    stream.cancel();
    void session.release('ReleaseExecute', { operationId, all: {} });
  }
}
