import { isNested } from '../fields/field-judge.js';
import type { Field, FieldType, XmlReader } from '../contract/contract.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import { BLANKS, cleanedSql } from './raw-sql.js';
import { ELEMENT, LOCAL_NAME, named, NO_TAG, TAG } from './xml-patterns.js';

const { text: literal } = SPARK;
const CHILD = literal(String.raw`\G(?:\A${TAG})?+(?:[^<]++|${NO_TAG})*+(${ELEMENT})`);
const NAME = literal(String.raw`\A<${LOCAL_NAME}([^\s/>]*+)`);
const FIRST_TEXT = literal(String.raw`\A${TAG}((?:[^<]++|${NO_TAG})*+)`);
const LINE_GAP = literal(`(?<![${BLANKS}])[${BLANKS.replace('\n', '')}]*+\\n[${BLANKS}]*+`);
/** No XML can hold this character, so it can stand for JSON that only our own reader can give. */
const ODD = literal('\0');

/** Gives a value a name, so that it is worked out once. */
const letting = (name: string, value: string, body: string): string =>
  `transform(array(${value}), ${name} -> ${body})[0]`;

/** What `ElementValues` does, as SQL: an array with the text of each field, or NULL if the record is odd. */
export function recordValues(record: string, fields: readonly Field[], reader: XmlReader): string {
  const hasOwnTag = fields.some(({ name }) => name === reader.recordTag);
  const ownTags = hasOwnTag ? `1 + size(filter(names, n -> n = ${literal(reader.recordTag)}))` : '1';
  const holdsRecords = `regexp_count(${record}, ${literal(`<${named(reader.recordTag)}`)}) > ${ownTags}`;
  const all = withValues(
    record,
    fields,
    reader,
    (values) => `CASE WHEN NOT (${repeats(fields)} OR ${holdsRecords}) THEN array(${values.join(',\n')}) END`,
  );
  return letting('found', all, `CASE WHEN NOT contains(array_join(found, ''), ${ODD}) THEN found END`);
}

/** `use` is given the value of each field. The leaves share one expression, since Spark is slow to plan many. */
function withValues(
  element: string,
  fields: readonly Field[],
  reader: XmlReader,
  use: (values: string[]) => string,
): string {
  const leaves = fields.filter(({ type }) => !isNested(type));
  const values = fields.map((field) =>
    leaves.includes(field) ? `texts[${leaves.indexOf(field)}]` : ofField(field, reader),
  );
  const texts = `transform(array(${leaves.map(({ name }) => literal(name)).join(', ')}), leaf -> ${textIn(childNamed('leaf'), reader)})`;
  const names = `transform(children, child -> regexp_extract(child, ${NAME}))`;
  const body = leaves.length === 0 ? use(values) : letting('texts', texts, use(values));
  return letting('children', `regexp_extract_all(${element}, ${CHILD})`, letting('names', names, body));
}

const childNamed = (name: string): string => `get(children, CAST(array_position(names, ${name}) AS INT) - 1)`;

/** Whether a field that is no array comes twice. */
function repeats(fields: readonly Field[]): string {
  const single = fields.flatMap(({ name, type }) => (type.kind === 'array' ? [] : literal(name))).join(', ');
  if (single === '') return 'FALSE';
  return `size(filter(names, n -> n IN (${single}))) > size(array_intersect(names, array(${single})))`;
}

function ofField({ name, type }: Field, reader: XmlReader): string {
  if (type.kind !== 'array') return ofElement(childNamed(literal(name)), type, reader);
  const elements = `filter(children, (child, at) -> names[at] = ${literal(name)})`;
  const items = `transform(${elements}, item -> ${asJson(ofElement('item', type.element, reader), type.element)})`;
  return `CASE WHEN array_contains(names, ${literal(name)}) THEN concat('[', array_join(${items}, ','), ']') END`;
}

function ofElement(element: string, type: FieldType, reader: XmlReader): string {
  if (type.kind === 'array')
    return `concat('[', ${asJson(ofElement(element, type.element, reader), type.element)}, ']')`;
  if (type.kind !== 'struct') return textIn(element, reader);
  const { fields } = type;
  return withValues(element, fields, reader, (values) => {
    const members = fields.map(
      ({ name, type }, at) => `concat(${literal(`${JSON.stringify(name)}:`)}, ${asJson(values[at], type)})`,
    );
    const object = `concat('{', concat_ws(${["','", ...members].join(',\n')}), '}')`;
    return `CASE WHEN names IS NULL THEN NULL WHEN ${repeats(fields)} THEN ${ODD} ELSE ${object} END`;
  });
}

function asJson(value: string, type: FieldType): string {
  if (isNested(type)) return `coalesce(${value}, 'null')`;
  return SPARK.removeMatches(`to_json(array(${value}))`, String.raw`\A\[|\]\z`);
}

const character = (number: string): string => `decode(unhex(lpad(${number}, 8, '0')), 'UTF-32')`;
const PART = `CASE WHEN startswith(part, '<![') THEN substr(part, 10, length(part) - 12)
  WHEN startswith(part, '<') THEN ''
  WHEN startswith(part, '&#') THEN ${character("conv(btrim(part, '&#x;'), IF(startswith(part, '&#x'), 16, 10), 16)")}
  ELSE decode(part, '&lt;', '<', '&gt;', '>', '&amp;', '&', '&quot;', '"', '&apos;', "'", part) END`;

function textIn(element: string, reader: XmlReader): string {
  const lines = `regexp_replace(written, ${literal('\\r\\n?')}, '\\n')`;
  const parts = `regexp_extract_all(${lines}, ${literal(`[^<&]++|&[^;]++;|${NO_TAG}`)}, 0)`;
  const read = `array_join(transform(${parts}, part -> ${PART}), '')`;
  const joined = reader.joinsLines ? `regexp_replace(${read}, ${LINE_GAP}, ' ')` : read;
  const text = letting(
    'written',
    `regexp_extract(${element}, ${FIRST_TEXT})`,
    `CASE WHEN ${SPARK.finds('written', '[<&\\r\\n]')} THEN ${joined} ELSE written END`,
  );
  return letting('meant', text, `CASE WHEN meant <> '' THEN ${cleanedSql('meant', reader)} END`);
}
