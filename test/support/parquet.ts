import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { folder } from './cli.js';

/** The rows of this query as a Parquet file. */
export async function parquet(query: string): Promise<Buffer> {
  const path = join(folder(), 'made.parquet');
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  await connection.run(`COPY (${query}) TO '${path}' (COMPRESSION uncompressed)`);
  connection.closeSync();
  instance.closeSync();
  return readFileSync(path);
}

export const saved = (bytes: Buffer): string => join(folder({ 'data.parquet': bytes }), 'data.parquet');

/** For what DuckDB will not write. Both texts are in Latin-1, and equally long. */
export const patched = (bytes: Buffer, from: string, to: string): Buffer =>
  Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

/** Makes the binary column `wide` a decimal of 60 digits, by adding Thrift fields after its name in the schema. */
export function withWideDecimal(bytes: Buffer, scale: number): Buffer {
  const marks = `\x25\x0a\x15${String.fromCharCode(scale * 2)}\x15\x78`;
  const marked = patched(bytes, '\x18\x04wide\x00', `\x18\x04wide${marks}\x00`);
  const at = marked.length - 8;
  marked.writeUInt32LE(marked.readUInt32LE(at) + marks.length, at);
  return marked;
}
