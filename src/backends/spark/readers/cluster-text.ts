import { Readable } from 'node:stream';
import { MIB } from '../../../model/limits.js';
import type { Connection } from '../../connection.js';
import { SPARK } from '../spark-dialect.js';
import { ByteWindow } from '../../../sources/byte-window.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';
import { viewOfFiles } from '../locations.js';
import { type Rows, rowsOfFiles } from './partition-counts.js';

const SAMPLE_LINES = 2000;
const SAMPLE_BYTES = 2 * MIB;

export const breaksIn = (text: string): string => `regexp_count(${text}, ${SPARK.text('\\r\\n?|\\n')})`;
/** Each byte as the character of the same number, so that a pattern leaves bytes that are not UTF-8 as they are. */
export const asBytes = (text: string): string => `decode(CAST(${text} AS BINARY), 'ISO-8859-1')`;
export const fromBytes = (text: string): string => `CAST(encode(${text}, 'ISO-8859-1') AS STRING)`;

/** The text files at one path. Spark hands over their bytes unchecked, less a UTF-8 byte-order mark. */
export class ClusterText {
  private constructor(
    readonly connection: Connection,
    readonly name: string,
    /** Cut at line feeds only, so that no byte is lost. */
    private readonly feeds: Rows,
  ) {}

  static async open(connection: Connection, name: string): Promise<ClusterText> {
    const view = await viewOfFiles(connection, name, 'text', { lineSep: '\n' });
    return new ClusterText(connection, name, rowsOfFiles(view, 'value AS __text'));
  }

  /** The start of the first file. A limit stops the reading early, but only an order promises which rows come. */
  async sample(moreLines: number, lineEnd = '\n'): Promise<ByteWindow> {
    const rows = lineEnd === '\n' ? this.feeds : await this.cutAt(lineEnd);
    const limit = `LIMIT ${SAMPLE_LINES + moreLines}`;
    // As one task, the partitions are read in turn rather than in a race.
    const quick = await this.fetch(
      `(SELECT /*+ COALESCE(1) */ * FROM (${rows.query})) ${limit}`,
      true,
      lineEnd,
    );
    return windowOf(
      quick.length > 0 ? quick : await this.fetch(`(${rows.query}) ORDER BY __id ${limit}`, true, lineEnd),
    );
  }

  /** For a file whose sample was all ASCII, and whose later bytes are not all UTF-8. */
  async settle(text: TextForm): Promise<void> {
    if (text.state.encoding !== undefined) return;
    const beyondAscii = SPARK.finds('__text', '[^\\x00-\\x7f]');
    const window = windowOf(
      await this.fetch(
        `(${this.feeds.query}) WHERE ${beyondAscii} ORDER BY __id LIMIT ${SAMPLE_LINES}`,
        false,
      ),
    );
    await window.fill(SAMPLE_BYTES);
    await text.settle(window);
  }

  /** Rows with `__text`, cut at every kind of line end. Not for UTF-16. */
  async lines(): Promise<Rows> {
    return rowsOfFiles(await viewOfFiles(this.connection, this.name, 'text'), 'value AS __text');
  }

  /** Rows with the `__text` between these marks. Not for UTF-16. */
  async cutAt(lineSep: string): Promise<Rows> {
    return rowsOfFiles(await viewOfFiles(this.connection, this.name, 'text', { lineSep }), 'value AS __text');
  }

  /** A query for the `__file` and the whole `__text` of each file. */
  async whole({ wide }: TextForm): Promise<string> {
    const view = await viewOfFiles(this.connection, this.name, 'text', { wholetext: 'true' });
    const text = wide === undefined ? 'value' : `decode(CAST(value AS BINARY), '${wide.name}')`;
    const unmarked = `CASE WHEN startswith(__text, '\\uFEFF') THEN substr(__text, 2) ELSE __text END`;
    return `SELECT __file, ${unmarked} AS __text FROM (SELECT input_file_name() AS __file, ${text} AS __text FROM ${view})`;
  }

  /** A query for the `__text` between line feeds, in the order of `__start` and `__row` in each `__file`. */
  async betweenFeeds(text: TextForm): Promise<string> {
    if (text.wide === undefined) return this.feeds.query;
    return (
      `SELECT __file, 0 AS __start, pos + 1 AS __row, col AS __text\n` +
      `FROM (SELECT __file, posexplode(split(__text, '\\n')) FROM (${await this.whole(text)}))`
    );
  }

  private async fetch(from: string, fromStart: boolean, lineEnd = '\n'): Promise<Buffer[]> {
    const lines: Buffer[] = [];
    let size = 0;
    const bytes = `hex(substr(CAST(__text AS BINARY), 1, ${SAMPLE_BYTES}))`;
    for await (const rows of this.connection.query(`SELECT __id, ${bytes} FROM ${from}`)) {
      for (const [id, line] of rows) {
        if (size >= SAMPLE_BYTES || (fromStart && id !== lines.length)) return lines;
        lines.push(Buffer.from(`${line}${Buffer.from(lineEnd).toString('hex')}`, 'hex'));
        size += lines[lines.length - 1].length;
      }
    }
    return lines;
  }
}

function windowOf(lines: readonly Buffer[]): ByteWindow {
  return new ByteWindow(Readable.from([Buffer.concat(lines)]));
}

/** Bytes in a code page as the characters that they stand for. */
export function decoded(bytes: string, { codec: { characters } }: TextForm): string {
  if (characters === undefined) return bytes;
  const changed = [...characters].flatMap((character, byte) =>
    character.charCodeAt(0) === byte ? [] : byte,
  );
  const [from, to] = [String.fromCharCode(...changed), changed.map((byte) => characters[byte]).join('')];
  return `translate(${asBytes(bytes)}, ${SPARK.text(from)}, ${SPARK.text(to)})`;
}

export const isDecodable = ({ codec, wide }: TextForm): boolean =>
  codec.kind !== 'double-byte' && wide?.unit !== 4;
