import { type RawEntity, RECORD_INDEX, RECORD_LINE } from '../contract/contract.js';
import type { Finding } from '../../../model/finding.js';
import { quote } from '../../../model/names.js';
import type { Filter } from '../submission-rules.js';
import type { SqlRow } from '../../../backends/connection.js';
import { compileTemplate, TemplateError, type Value } from '../templates/template.js';
import { columnOf, type Entities, type Entity, hasIndex } from './entities.js';
import { type Filtered, verdictColumn } from './filters-step.js';
import { fetchedAs, shownText, shownValue, valueReader } from './row-values.js';

type Row = Map<string, Value>;

/** A filter that has failures. */
interface Reporter {
  readonly verdict: string;
  /** The columns that its findings show. */
  readonly names: readonly string[];
  findingOf(record: number | null, line: number | null, row: Row): Finding;
}

/** In order of record and then of rule, so a record that was made several rows has its findings together. */
export async function* filterFindings(
  { entity, counts }: Filtered,
  raw: readonly RawEntity[],
  entities: Entities,
): AsyncGenerator<Finding[]> {
  const { dialect } = entities;
  const reporters = counts.flatMap(({ filter, failed }, position) =>
    failed === 0 ? [] : [reporterOf(filter, verdictColumn(position), entity, raw, entities)],
  );
  if (reporters.length === 0) return;
  const wanted = new Set(reporters.flatMap(({ names }) => names.map((name) => columnOf(entity, name))));
  const columns = entity.columns.filter((column) => wanted.has(column));
  const readers = columns.map(valueReader);
  const cells = columns.map(
    (column, at) => `${fetchedAs(`failed.${dialect.identifier(column.name)}`, column, dialect)} AS c${at}`,
  );
  const source = raw.find(({ dataset }) => dataset.name === entity.source);
  const record = hasIndex(entity) ? `TRY_CAST(failed.${RECORD_INDEX} AS BIGINT)` : 'NULL';
  const rules = `(VALUES ${reporters.map((_, at) => `(${at})`).join(', ')}) AS rules(__rule)`;
  const fails = `CASE __rule ${reporters.map(({ verdict }, at) => `WHEN ${at} THEN NOT ${verdict}`).join(' ')} END`;
  const lines = source
    ? ` LEFT JOIN ${source.table} AS submitted ON submitted.${RECORD_INDEX} = ${record}`
    : '';
  const selected = [
    `${record} AS r`,
    '__rule',
    `${source ? `submitted.${RECORD_LINE}` : 'NULL'} AS l`,
    ...cells,
  ];
  // The cells are in the order too, since equal runs must give equal findings.
  const order = selected.map((_, at) => `${at + 1} NULLS LAST`).join(', ');
  const query = `SELECT ${selected.join(', ')} FROM ${entity.table} AS failed${lines} CROSS JOIN ${rules} WHERE ${fails} ORDER BY ${order}`;
  const findingOf = ([index, rule, line, ...values]: SqlRow): Finding => {
    const row = new Map(columns.map(({ name }, at) => [name, readers[at](values[at])]));
    return reporters[Number(rule)].findingOf(
      index === null ? null : Number(index),
      line === null ? null : Number(line),
      row,
    );
  };
  for await (const rows of entities.connection.query(query)) yield rows.map(findingOf);
}

function reporterOf(
  filter: Filter,
  verdict: string,
  entity: Entity,
  raw: readonly RawEntity[],
  entities: Entities,
): Reporter {
  const { ruleId, shown } = filter;
  const template = compileTemplate(filter.message);
  if (typeof template === 'string') throw new Error(template);
  const dataset = raw.find((each) => each.dataset.name === filter.keysFrom)?.dataset;
  const keys = (dataset?.keys ?? []).flatMap((key) => {
    const column = columnOf(entity, dataset?.fields[key.column].name ?? '');
    return column === undefined ? [] : [[key.name, column.name] as const];
  });
  let hasWarned = false;
  // A message that cannot be made must not cost the submitter the finding.
  const messageOf = (row: Row): string => {
    try {
      return template.render(row);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      if (!hasWarned)
        entities.warn(
          'bad-template',
          `The message of the rule ${quote(ruleId)} is shown as written. ${error.message}`,
        );
      hasWarned = true;
      return filter.message;
    }
  };
  const keyText = (value: Value = null): string => (value === null ? '' : shownText(value));
  return {
    verdict,
    names: [
      ...template.names,
      ...keys.map(([, name]) => name),
      ...(shown.within === undefined ? shown.fields : [shown.within]),
    ],
    findingOf: (record, line, row) => ({
      input: entities.input,
      record,
      line,
      key:
        keys.length === 0
          ? null
          : Object.fromEntries(keys.map(([field, name]) => [field, keyText(row.get(name))])),
      ruleId,
      label: null,
      attribute: shown.within ?? null,
      column: filter.fieldLabel,
      value: shownValue(shown, row),
      code: filter.code,
      severity: filter.level,
      message: messageOf(row),
      entity: filter.entityLabel,
      category: filter.category,
    }),
  };
}
