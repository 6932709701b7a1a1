import type { Key } from '../../../engines/column-needs.js';
import type { ScalarType } from '../../../model/dialect.js';
import type { Diagnostic } from '../../../model/error.js';
import type { Finding } from '../../../model/finding.js';

export const RECORD_INDEX = '__record_index__';
export const RECORD_LINE = '__record_line__';

/** How a submitted file is read into entities, and what their values must be. Plain data. */
export interface Contract {
  readonly datasets: readonly Dataset[];
  /** The SQL that the names of its readers imply. */
  readonly language: 'duckdb' | 'spark';
  readonly cacheOriginals: boolean;
}

export interface Dataset {
  readonly name: string;
  readonly place: string;
  readonly fields: readonly Field[];
  /** The top-level fields that tell a reader which record failed. */
  readonly keys: readonly Key[];
  /** By extension, in lower case and with its dot. */
  readonly readers: ReadonlyMap<string, Reader>;
  /** By the dotted path of a field, without indexes. */
  readonly errorDetails: ReadonlyMap<string, Partial<Record<ContractCategory, ErrorDetail>>>;
}

export interface Field {
  readonly name: string;
  readonly place: string;
  readonly mandatory: boolean;
  readonly type: FieldType;
}

export type FieldType =
  | ValueType
  | { readonly kind: 'array'; readonly element: FieldType }
  | { readonly kind: 'struct'; readonly fields: readonly Field[] };

/** Numbers in decimal notation, or ISO dates. */
export type Bounds = Partial<Record<'gt' | 'ge' | 'lt' | 'le', string>>;

export type ValueType =
  | TextType
  | NumberType
  | MomentType
  | { readonly kind: 'boolean' }
  | { readonly kind: 'nhs-number'; readonly warns: boolean }
  | { readonly kind: 'postcode'; readonly normalise: boolean };

export interface TextType {
  readonly kind: 'text';
  readonly trim?: boolean;
  readonly minLength?: number;
  readonly maxLength?: number;
  /** In Java's syntax, to be found anywhere in the value. */
  readonly pattern?: string;
}

export interface NumberType {
  readonly kind: 'integer' | 'float' | 'decimal';
  readonly bounds?: Bounds;
  readonly multipleOf?: string;
  readonly maxDigits?: number;
  readonly decimalPlaces?: number;
  readonly finite?: boolean;
}

export interface MomentType {
  readonly kind: 'date' | 'datetime' | 'time';
  /** `iso`: ISO 8601. `formatted`: by `format`, or without one by any of the usual layouts. */
  readonly reading: 'iso' | 'formatted';
  /** As for Python's `strptime`. */
  readonly format?: string;
  /** Whether writing the value in its format must give the same text. */
  readonly strict?: boolean;
  readonly zone?: 'permit' | 'forbid' | 'require';
  readonly bounds?: Bounds;
  readonly dayOfMonth?: 'first' | 'last';
}

export type ContractCategory = 'Blank' | 'Bad value' | 'Wrong format';

export interface ErrorDetail {
  readonly code: string;
  /** A template over the raw record and `__error_value`. Null keeps the usual message. */
  readonly message: string | null;
  readonly level: 'record' | 'submission' | 'integrity';
  readonly informational: boolean;
  readonly reportingEntity: string | null;
  readonly place: string;
}

export type Reader = CsvReader | JsonReader | XmlReader;

export interface CodedMessage {
  readonly code: string;
  readonly message: string;
}

/** What is done to each piece of text as it is read. */
export interface Cleaning {
  readonly trim: boolean;
  readonly nullValues: readonly string[];
}

export interface CsvReader extends Cleaning {
  readonly kind: 'csv';
  readonly encoding?: string;
  readonly header: boolean;
  readonly delimiter: string;
  readonly quote: string;
  /** Stands before a quote that is part of a quoted value. A doubled quote always is one. */
  readonly escape: string | null;
  readonly match: 'position' | 'name' | 'name-in-any-case';
  /** Whether missing and further columns are borne with. */
  readonly lenient: boolean;
  readonly needsRecords: boolean;
  readonly checksHeader: boolean;
  /** For a wrong header, and for text that cannot be split. */
  readonly mismatch: CodedMessage;
  /** Set when every row must hold the same values, which then make the one record. */
  readonly repeating: { readonly code: string; readonly message: string | null } | null;
}

interface JsonReader {
  readonly kind: 'json';
  readonly encoding?: string;
}

export interface XmlReader extends Cleaning {
  readonly kind: 'xml';
  readonly encoding?: string;
  readonly recordTag: string;
  readonly rootTag: string | null;
  readonly joinsLines: boolean;
  readonly mostRecords: number | null;
  readonly schema: XmlSchema | null;
}

export interface XmlSchema extends CodedMessage {
  readonly path: string;
  /** The schema, then those that it includes or imports. Names are relative to the folder of the rules. */
  readonly files: readonly { readonly name: string; readonly bytes: Uint8Array }[];
}

/** A table with RECORD_INDEX, RECORD_LINE, then `rawColumn(n)` for each field. Nested values are JSON. */
export interface RawEntity {
  readonly dataset: Dataset;
  readonly table: string;
  readonly records: number;
}

export interface SubmittedFile {
  /** Empty when there are findings. */
  readonly entities: readonly RawEntity[];
  /** Each is at `submission` level. With any, nothing more is checked. */
  readonly findings: readonly Finding[];
  readonly readAs: string;
  readonly warnings: readonly Diagnostic[];
}

export function rawColumn(position: number): string {
  return `field_${position}`;
}

export function fieldRuleId(dataset: string, field: string): string {
  return `${dataset}.${field}`;
}

export function storedType({ kind }: ValueType): ScalarType {
  return kind === 'nhs-number' || kind === 'postcode' ? 'text' : kind;
}

export const USUAL_ERRORS: Readonly<Record<ContractCategory, CodedMessage>> = {
  Blank: { code: 'FieldBlank', message: 'cannot be blank' },
  'Bad value': { code: 'BadValue', message: 'is invalid' },
  'Wrong format': { code: 'WrongFormat', message: 'has wrong format' },
};
