import type { ColumnType } from '../../engines/typed/type-inference.js';
import type { DeclaredColumn } from '../../engines/typed/typed-table.js';
import { quote } from '../../model/names.js';
import type { Binding } from '../../model/rule-set.js';
import type { Fields, Placed } from './fields.js';
import type { PipelineTable } from './steps/steps.js';

export interface Entity {
  readonly table: PipelineTable;
  /** By id, in upper case. Null for an entity given by URI, whose ids are the columns' names. */
  readonly columns: ReadonlyMap<string, DeclaredColumn> | null;
  readonly dataplex: Binding['dataplex'];
  /** Those for which it has an override, in lower case. */
  readonly environments: readonly string[];
}

const TYPE_NAMES: Readonly<Record<ColumnType, string>> = {
  text: 'STRING CHAR NCHAR VARCHAR NVARCHAR TEXT BINARY BYTES GEOGRAPHY',
  integer: 'INT INTEGER INT32 INT64 SMALLINT BIGINT TINYINT',
  float: 'FLOAT FLOAT32 FLOAT64 REAL DOUBLE',
  decimal: 'NUMERIC DECIMAL',
  boolean: 'BOOL BOOLEAN BIT',
  date: 'DATE',
  time: 'TIME',
  datetime: 'DATETIME',
  timestamp: 'TIMESTAMP',
  nested: 'ARRAY STRUCT RECORD',
};

const TYPES = new Map(
  Object.entries(TYPE_NAMES).flatMap(([type, names]) =>
    names.split(' ').map((name) => [name, type as ColumnType] as const),
  ),
);

export function readEntity(fields: Fields, environment: string): Entity {
  const source = fields.required('source_database');
  if (!/^(bigquery|dataplex|)$/i.test(source.text))
    fields.fault(
      'bad-source',
      source,
      `has the source_database ${quote(source.text)}. Use BIGQUERY or DATAPLEX.`,
    );
  const isDataplex = /^dataplex$/i.test(source.text);
  const text = (key: string): string | null => fields.optional(key)?.text ?? null;
  const zone = isDataplex ? fields.required('dataplex_zone').text : null;
  let path = [
    fields.required('project_name', 'instance_name').text,
    zone === null ? fields.required('dataset_name', 'database_name').text : datasetOf(zone),
    fields.required('table_name', ...(isDataplex ? ['dataplex_name'] : [])).text,
  ];
  const overrides = readOverrides(fields.inner('environment_override'), path[2]);
  path = overrides.get(environment) ?? path;
  const columns = readColumns(fields.inner('columns'));
  fields.warnOfMisspelt(['environment_override', 'columns']);
  return {
    table: { path, columns: [...columns.values()], place: fields.node.place },
    columns,
    dataplex: zone === null ? null : { lake: text('dataplex_lake'), zone, asset: text('dataplex_asset_id') },
    environments: [...overrides.keys()],
  };
}

function readOverrides(all: Fields, table: string): Map<string, string[]> {
  const overrides = new Map<string, string[]>();
  for (const key of all.entries.keys()) {
    const fields = all.inner(key);
    const environment = fields.required('environment');
    if (environment.text !== '' && environment.text.toLowerCase() !== key.toLowerCase())
      fields.fault(
        'bad-override',
        environment,
        `names the environment ${quote(environment.text)}. Make the two alike.`,
      );
    const override = fields.inner('override');
    overrides.set(key.toLowerCase(), [
      override.required('project_name', 'instance_name').text,
      override.required('dataset_name', 'database_name').text,
      override.optional('table_name')?.text ?? table,
    ]);
  }
  return overrides;
}

function readColumns(all: Fields): Map<string, DeclaredColumn> {
  const columns = new Map<string, DeclaredColumn>();
  for (const id of all.entries.keys()) {
    const fields = all.inner(id);
    const dataType = fields.required('data_type');
    const type = TYPES.get(dataType.text);
    if (type === undefined) fields.refuseType('data_type', dataType, [...TYPES.keys()]);
    columns.set(id.toUpperCase(), { name: fields.required('name').text, type: type ?? 'text' });
  }
  return columns;
}

const URI_KEYS = new Map([
  ['bigquery', ['projects', 'datasets', 'tables']],
  ['dataplex', ['projects', 'locations', 'lakes', 'zones', 'entities']],
]);

export function entityOfUri(
  uri: Placed,
  defaults: ReadonlyMap<string, ReadonlyMap<string, string>>,
  binding: Fields,
): Entity | undefined {
  const refuse = (problem: string): undefined =>
    void binding.fault('bad-uri', uri, `has an entity_uri that ${problem}`);
  const [, written = '', rest = ''] = /^(\w+):\/\/(.*?)\/?$/s.exec(uri.text.trim()) ?? [];
  const scheme = written.toLowerCase();
  const keys = URI_KEYS.get(scheme);
  if (keys === undefined) return refuse('starts with neither bigquery:// nor dataplex://. Use one of them.');
  const words = rest.split('/');
  if (/[*@#?:]/.test(rest)) return refuse('holds one of * @ # ? : after the scheme. Name one table in full.');
  if (words.length % 2 === 1 || words.includes(''))
    return refuse(`is not made of pairs. Write it as ${scheme}://${keys.join('/NAME/')}/NAME.`);
  const parts = new Map([...(defaults.get('dataplex') ?? []), ...(defaults.get(scheme) ?? [])]);
  for (let at = 0; at < words.length; at += 2) parts.set(words[at], words[at + 1]);
  const missing = keys.filter((key) => !parts.has(key));
  if (missing.length > 0)
    return refuse(`lacks ${missing.join(' and ')}. Add that to it, or to metadata_registry_defaults.`);
  const values = keys.map((key) => parts.get(key) ?? '');
  const [project, , lake, zone, name] = values;
  const isDataplex = scheme === 'dataplex';
  return {
    table: { path: isDataplex ? [project, datasetOf(zone), name] : values, columns: [], place: uri.place },
    columns: null,
    dataplex: isDataplex ? { lake, zone, asset: null } : null,
    environments: [],
  };
}

function datasetOf(zone: string): string {
  return zone.replaceAll('-', '_');
}
