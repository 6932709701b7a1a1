import { readFile, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join, posix, relative } from 'node:path';
import { didYouMean, quote } from '../../../model/names.js';
import { isOutside } from '../../../system/files.js';
import type { JsonNode } from '../json-node.js';
import { readCount } from './constraints.js';
import type { Cleaning, CsvReader, Reader, XmlReader, XmlSchema } from './contract.js';

const COMMENT_OR_REFERENCE =
  /<!--.*?-->|<(?:[\w.-]+:)?(?:include|import|redefine)\s[^<>]*?schemaLocation\s*=\s*["']([^"'<>]*)/gs;

const CSV_MATCHES = new Map<string, CsvReader['match']>([
  ['DuckDBCSVReader', 'position'],
  ['SparkCSVReader', 'position'],
  ['PolarsToDuckDBCSVReader', 'name'],
  ['DuckDBCSVRepeatingHeaderReader', 'name'],
  ['CSVFileReader', 'name-in-any-case'],
]);
const JSON_READERS = ['DuckDBJSONReader', 'SparkJSONReader'];
const XML_READERS = [
  'DuckDBXMLStreamReader',
  'XMLStreamReader',
  'SparkXMLStreamReader',
  'BasicXMLFileReader',
  'SparkXMLReader',
];

/** What the readers of all datasets add up to. */
export interface ReaderNotes {
  readonly names: string[];
  readonly files: string[];
}

/** DVE's documentation often leaves the readers out. Then values go by name, and a record is named as its dataset. */
const usualReaders = (dataset: string): object => ({
  '.csv': { reader: 'PolarsToDuckDBCSVReader' },
  '.json': { reader: 'DuckDBJSONReader' },
  '.xml': { reader: 'DuckDBXMLStreamReader', kwargs: { record_tag: dataset } },
});

export async function readReaders(
  given: JsonNode,
  dataset: string,
  notes: ReaderNotes,
): Promise<Map<string, Reader>> {
  const config = given.given ? given : given.with(usualReaders(dataset));
  const example = '{".csv": {"reader": "DuckDBCSVReader"}}';
  const entries = config.someEntries(`There is no reader. Give one, such as ${example}.`);
  const readers = new Map<string, Reader>();
  for (const [extension, node] of entries) {
    const reader = await readReader(node, notes);
    if (reader !== undefined) readers.set(extension.toLowerCase().replace(/^\.?/, '.'), reader);
  }
  return readers;
}

async function readReader(node: JsonNode, notes: ReaderNotes): Promise<Reader | undefined> {
  const name = node.get('reader').required('the name of a reader, such as "DuckDBCSVReader"').text();
  if (name === undefined) return undefined;
  notes.names.push(name);
  const options = node.get('kwargs');
  if (!options.isObject) options.entries();
  const match = CSV_MATCHES.get(name);
  if (match !== undefined) return csvReader(name, match, options);
  if (JSON_READERS.includes(name)) return { kind: 'json', encoding: encodingOf(options) };
  if (XML_READERS.includes(name)) return xmlReader(options, notes);
  const known = [...CSV_MATCHES.keys(), ...JSON_READERS, ...XML_READERS];
  const hint = didYouMean(name, known) || ` Use one of: ${known.join(', ')}.`;
  return node.get('reader').fault('unknown-reader', `The reader ${quote(name)} is not known.${hint}`);
}

function csvReader(name: string, match: CsvReader['match'], options: JsonNode): CsvReader {
  const lenient = !name.includes('DuckDB');
  const isPlain = name === 'CSVFileReader';
  const quoteMark = character(options.get('quotechar', 'quote_char')) ?? '"';
  const escape = character(options.get('escape_char')) ?? (lenient ? '\\' : null);
  const trim = options.get('null_empty_strings').boolean() ?? false;
  const repeating = {
    code: options.get('non_unique_header_error_code').text() ?? 'NonUniqueHeader',
    message: options.get('non_unique_header_error_message').text() ?? null,
  };
  return {
    kind: 'csv',
    ...(isPlain ? cleaningOf(options) : { trim, nullValues: [''] }),
    encoding: encodingOf(options),
    header: options.get('header').boolean() ?? true,
    delimiter: character(options.get('delim', 'delimiter')) ?? ',',
    quote: quoteMark,
    escape: escape === quoteMark ? null : escape,
    match,
    lenient,
    needsRecords: match === 'name',
    checksHeader: options.get('field_check').boolean() ?? false,
    mismatch: {
      code:
        options.get('field_check_error_code').text() ??
        (isPlain ? 'CSVFieldMismatch' : 'ExpectedVsActualFieldMismatch'),
      message: options.get('field_check_error_message').text() ?? 'The submitted header is missing fields',
    },
    repeating: name.includes('Repeating') ? repeating : null,
  };
}

async function xmlReader(options: JsonNode, notes: ReaderNotes): Promise<XmlReader> {
  const localName = (node: JsonNode): string | undefined => node.text()?.replace(/^.*:/, '');
  return {
    kind: 'xml',
    ...cleaningOf(options),
    encoding: encodingOf(options),
    recordTag:
      localName(options.get('record_tag').required('the name of the element that holds one record')) ?? '',
    rootTag: localName(options.get('root_tag')) || null,
    joinsLines: options.get('sanitise_multiline').boolean() ?? true,
    mostRecords: readCount(options.get('n_records_to_read')) || null,
    schema: await readXmlSchema(options, notes.files),
  };
}

function cleaningOf(options: JsonNode): Cleaning {
  const nulls = options.get('null_values');
  return {
    trim: options.get('trim_cells').boolean() ?? true,
    nullValues: nulls.given ? nulls.oneOrMore().flatMap((node) => node.text() ?? []) : ['NULL', 'null', ''],
  };
}

function encodingOf(options: JsonNode): string | undefined {
  return options
    .get('encoding')
    .text()
    ?.replace(/^utf[-_]?8([-_]sig)?$/i, 'utf-8');
}

function character(node: JsonNode): string | undefined {
  const text = node.text()?.replace(/^\\t$/, '\t');
  if (text === undefined || (text.length === 1 && text < '\x80' && !'\r\n'.includes(text))) return text;
  return node.fault('bad-value', `This must be one ASCII character, but is ${quote(text)}.`);
}

/** Gathers the schema and all that it refers to, which must lie in or under the folder of the rules. */
async function readXmlSchema(options: JsonNode, filesRead: string[]): Promise<XmlSchema | null> {
  const node = options.get('xsd_location');
  const location = node.text();
  if (location === undefined) return null;
  const folder = dirname(node.file);
  const names = new Set([posix.normalize(isAbsolute(location) ? relative(folder, location) : location)]);
  const files: XmlSchema['files'][number][] = [];
  for (const name of names) {
    const bytes = await readInside(folder, name);
    if (bytes === undefined) {
      const advice =
        'Keep the schema, and each that it includes or imports, in or under the folder of the dischema.';
      node.fault('missing-file', `The XML schema ${quote(name)} cannot be read from there. ${advice}`);
      continue;
    }
    files.push({ name, bytes });
    filesRead.push(join(folder, name));
    for (const [, target] of bytes
      .toString(bytes[0] === 0xff ? 'utf16le' : 'utf8')
      .matchAll(COMMENT_OR_REFERENCE)) {
      if (target)
        names.add(
          /^(\w+:|\/)/.test(target) ? target : posix.join(posix.dirname(name), target.replaceAll('%20', ' ')),
        );
    }
  }
  return {
    path: join(folder, location),
    files,
    code: options.get('xsd_error_code').text() ?? 'XsdValidation',
    message: options.get('xsd_error_message').text() ?? 'The file does not follow its XML schema',
  };
}

async function readInside(folder: string, name: string): Promise<Buffer | undefined> {
  try {
    const path = await realpath(join(folder, name));
    return isOutside(await realpath(folder), path) ? undefined : await readFile(path);
  } catch {
    return undefined;
  }
}
