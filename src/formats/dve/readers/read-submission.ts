import { extname } from 'node:path';
import type { Connection, UploadColumn } from '../../../backends/connection.js';
import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import { type Finding, STRUCTURE_FINDING } from '../../../model/finding.js';
import { quote } from '../../../model/names.js';
import {
  type Contract,
  type Dataset,
  rawColumn,
  type RawEntity,
  type Reader,
  RECORD_INDEX,
  RECORD_LINE,
  type SubmittedFile,
} from '../contract/contract.js';
import { readEntity } from './read-entity.js';
import { type EntityRequest, type RawRow, Refusal } from './reading.js';

export interface RawCounts {
  readonly records: number;
  readonly hasValues: boolean;
}

/** A submission as a cluster sees it. */
export interface InCluster {
  readonly size: number | null;
  /** Where the name does not tell: a folder has the ending of its parts. */
  readonly ending: string | undefined;
  /** Set for what needs no reader. */
  readonly readAs?: string;
  /** Makes the raw table where the data lies. Undefined if it cannot. */
  read(table: string, reader: Reader, request: EntityRequest): Promise<RawCounts | undefined>;
  /** Fetches the file, unless it is on this machine. */
  localPath?(): Promise<string>;
}

export interface NamedFile {
  readonly name: string;
  readonly path: string;
  readonly inCluster?: InCluster;
}

export const endingOf = ({ name, inCluster }: NamedFile): string => inCluster?.ending ?? extname(name);

/** Makes a raw table for each dataset. The tables of an earlier file are replaced. */
export async function readSubmission(
  connection: Connection,
  contract: Contract,
  file: NamedFile,
  input: string,
): Promise<SubmittedFile> {
  const { datasets } = contract;
  const { name, inCluster } = file;
  const localPath = async (): Promise<string> => (await inCluster?.localPath?.()) ?? file.path;
  const readers = datasets.map((dataset) => readerFor(dataset, file));
  const knownFields = new Set(datasets.flatMap(({ fields }) => fields.map(({ name }) => name)));
  const warnings = new Map<string, Diagnostic>();
  const warn = (warning: Diagnostic): void => void warnings.set(warning.message, warning);
  const findings = new Map<string, Finding>();
  const refuse = ({ entity, coded: { code, message }, detail: value, line }: Refusal): void => {
    const finding = {
      ...STRUCTURE_FINDING,
      input,
      line,
      value,
      code,
      message,
      severity: 'submission',
      entity,
      category: 'Bad file',
    };
    findings.set(JSON.stringify([entity, code, message, value]), finding);
  };
  const entities: RawEntity[] = [];
  for (const [position, dataset] of datasets.entries()) {
    const reader = readers[position];
    const [table, request] = [`__raw_${position}`, { name, dataset, knownFields, warn }];
    try {
      const { records, hasValues } =
        (await inCluster?.read(table, reader, request)) ??
        (await uploadEntity(connection, table, dataset, readEntity(await localPath(), reader, request)));
      if (records === 0) warn(noRecords(dataset, reader, name));
      else if (!hasValues && reader.kind !== 'csv') warn(noValues(dataset, reader, name));
      entities.push({ dataset, table, records });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(error);
    }
  }
  const schemasTried = new Set<string>();
  for (const reader of findings.size === 0 ? readers : []) {
    if (reader.kind !== 'xml' || reader.schema === null) continue;
    const key = JSON.stringify([reader.schema.path, reader.schema.code]);
    if (schemasTried.size === schemasTried.add(key).size) continue;
    const { schemaViolation } = await import('./validate-schema.js');
    const violation = await schemaViolation(reader.schema, { name, path: await localPath() });
    const { code, message } = reader.schema;
    if (violation) refuse(new Refusal('xsd_validation', { code, message }, violation.detail, violation.line));
  }
  return {
    entities: findings.size === 0 ? entities : [],
    findings: [...findings.values()],
    readAs: inCluster?.readAs ?? [...new Set(readers.map(({ kind }) => kind.toUpperCase()))].join(', '),
    warnings: [...warnings.values()],
  };
}

function readerFor({ name, readers }: Dataset, file: NamedFile): Reader {
  // The rows of a table are like JSON's records: named values, some of them nested.
  if (file.inCluster?.readAs !== undefined) return { kind: 'json' };
  const extension = endingOf(file).toLowerCase();
  const reader = readers.get(extension);
  if (reader !== undefined) return reader;
  const ending = extension === '' ? 'has no extension' : `ends in ${extension}`;
  const subject = endingOf(file) === extname(file.name) ? file.name : `The first part of ${file.name}`;
  throw new EdqCheckError(
    'no-reader',
    `${subject} ${ending}, but the dataset ${quote(name)} is read only from ${[...readers.keys()].join(' or ')} files. ` +
      'Submit such a file, or add a reader to its reader_config.',
  );
}

async function uploadEntity(
  connection: Connection,
  table: string,
  dataset: Dataset,
  portions: AsyncIterable<RawRow[]>,
): Promise<RawCounts> {
  const columns: UploadColumn[] = [
    { name: RECORD_INDEX, type: 'integer' },
    { name: RECORD_LINE, type: 'integer' },
    ...dataset.fields.map((_, position) => ({ name: rawColumn(position), type: 'text' as const })),
  ];
  let records = 0;
  let hasValues = false;
  async function* counting(): AsyncGenerator<RawRow[]> {
    for await (const rows of portions) {
      records += rows.length;
      hasValues ||= rows.some(([, , ...values]) => values.some((value) => value !== null));
      yield rows;
    }
  }
  await connection.upload(table, columns, counting());
  return { records, hasValues };
}

function noRecords({ name }: Dataset, reader: Reader, place: string): Diagnostic {
  const within = reader.kind === 'xml' && reader.rootTag !== null ? ` inside <${reader.rootTag}>` : '';
  const hint = reader.kind === 'xml' ? ` Each must be a <${reader.recordTag}> element${within}.` : '';
  return {
    code: 'no-records',
    message: `The file has no records for the dataset ${quote(name)}.${hint}`,
    place,
  };
}

function noValues({ name }: Dataset, reader: Reader, place: string): Diagnostic {
  const holder = reader.kind === 'xml' ? `an element inside <${reader.recordTag}>` : 'a key of the record';
  return {
    code: 'no-values',
    message: `No record has a value for any field of ${quote(name)}. Each field must be ${holder}, spelt the same.`,
    place,
  };
}
