import { extname } from 'node:path';
import {
  type Contract,
  type ContractFinding,
  type Dataset,
  rawColumn,
  type RawEntity,
  type Reader,
  RECORD_INDEX,
  RECORD_LINE,
  type SubmittedFile,
} from '../../../model/contract.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { EdqCheckError } from '../../../model/error.js';
import { STRUCTURE } from '../../../model/finding.js';
import { quote } from '../../../model/names.js';
import type { Connection, UploadColumn } from '../../../sql/connection.js';
import { readEntity } from '../../../tables/entities/read-entity.js';
import { type RawRow, type Reading, Refusal } from '../../../tables/entities/reading.js';

/** Makes the raw table where the data lies, and gives the number of its records. Undefined if it cannot. */
export type ClusterReading = (
  table: string,
  reader: Reader,
  request: Omit<Reading, 'window' | 'text'>,
) => Promise<number | undefined>;

export interface NamedFile {
  readonly name: string;
  readonly path: string;
  readonly inCluster?: ClusterReading;
}

/** Makes a raw table for each dataset. The tables of an earlier file are replaced. */
export async function readSubmission(
  connection: Connection,
  contract: Contract,
  file: NamedFile,
): Promise<SubmittedFile> {
  const { datasets } = contract;
  const readers = datasets.map((dataset) => readerFor(dataset, file.name));
  const knownFields = new Set(datasets.flatMap(({ fields }) => fields.map(({ name }) => name)));
  const warnings = new Map<string, Diagnostic>();
  const warn = (warning: Diagnostic): void => void warnings.set(warning.message, warning);
  const findings = new Map<string, ContractFinding>();
  const refuse = (dataset: Dataset, refusal: Refusal): void =>
    void findings.set(
      JSON.stringify([refusal.entity, refusal.coded, refusal.detail]),
      findingOf(dataset, refusal),
    );
  const entities: RawEntity[] = [];
  for (const [position, dataset] of datasets.entries()) {
    const reader = readers[position];
    const [table, request] = [`__raw_${position}`, { name: file.name, dataset, knownFields, warn }];
    try {
      const records = await file.inCluster?.(table, reader, request);
      const { hasValues, ...entity } =
        records === undefined
          ? await uploadEntity(connection, table, dataset, readEntity(file.path, reader, request))
          : { dataset, table, records, hasValues: true };
      if (entity.records === 0) warn(noRecords(dataset, reader, file.name));
      else if (!hasValues && reader.kind !== 'csv') warn(noValues(dataset, reader, file.name));
      entities.push(entity);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(dataset, error);
    }
  }
  const schemasTried = new Set<string>();
  for (const [position, reader] of findings.size === 0 ? readers.entries() : []) {
    if (reader.kind !== 'xml' || reader.schema === null) continue;
    const key = JSON.stringify([reader.schema.path, reader.schema.code]);
    if (schemasTried.size === schemasTried.add(key).size) continue;
    const { schemaViolation } = await import('../../../tables/xml/validate-schema.js');
    const violation = await schemaViolation(reader.schema, file);
    const { code, message } = reader.schema;
    if (violation)
      refuse(
        datasets[position],
        new Refusal('xsd_validation', { code, message }, violation.detail, violation.line),
      );
  }
  return {
    entities: findings.size === 0 ? entities : [],
    findings: [...findings.values()],
    readAs: [...new Set(readers.map(({ kind }) => kind.toUpperCase()))].join(', '),
    warnings: [...warnings.values()],
  };
}

function readerFor({ name, readers }: Dataset, file: string): Reader {
  const extension = extname(file).toLowerCase();
  const reader = readers.get(extension);
  if (reader !== undefined) return reader;
  const ending = extension === '' ? 'has no extension' : `ends in ${extension}`;
  throw new EdqCheckError(
    'no-reader',
    `${file} ${ending}, but the dataset ${quote(name)} is read only from ${[...readers.keys()].join(' or ')} files. ` +
      'Submit such a file, or add a reader to its reader_config.',
  );
}

async function uploadEntity(
  connection: Connection,
  table: string,
  dataset: Dataset,
  portions: AsyncIterable<RawRow[]>,
): Promise<RawEntity & { hasValues: boolean }> {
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
  return { dataset, table, records, hasValues };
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

function findingOf({ name }: Dataset, { entity, coded, detail, line }: Refusal): ContractFinding {
  return {
    ...coded,
    ruleId: STRUCTURE,
    dataset: name,
    entity,
    record: null,
    line,
    key: null,
    field: null,
    location: null,
    value: detail,
    category: 'Bad file',
    level: 'submission',
    informational: false,
  };
}
