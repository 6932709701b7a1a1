import { basename } from 'node:path';
import { quote } from '../../../model/names.js';
import { definitionOf, plainRule, type Rule } from '../../../model/rule-set.js';
import type { JsonNode } from '../json-node.js';
import { type Contract, type Dataset, type Field, fieldRuleId, USUAL_ERRORS } from './contract.js';
import { readErrorDetails } from './error-details.js';
import { fieldNames, FieldTypes } from './field-types.js';
import { type ReaderNotes, readReaders } from './readers.js';

const DATASET_KEYS =
  'fields reader_config mandatory_fields required_fields reporting_fields key_field key_fields aliases'.split(
    ' ',
  );

/** Takes the root of a dischema, and reports faults through it. `files` are the others that were read. */
export async function readContract(
  root: JsonNode,
): Promise<{ contract: Contract; rules: Rule[]; files: string[] }> {
  const node = root.get('contract');
  const types = new FieldTypes([root.get('types'), node.get('types')], node.get('schemas'));
  const list = node.get('datasets').required('the datasets, each with its "fields" and "reader_config"');
  const entries = datasetsOf(list, root);
  const notes: ReaderNotes = { names: [], files: [] };
  const parts: Omit<Dataset, 'errorDetails'>[] = [];
  for (const [name, dataset] of entries) {
    if (parts.some((other) => other.name.toLowerCase() === name.toLowerCase()))
      dataset.fault(
        'duplicate-dataset',
        `The name ${quote(name)} is taken, since SQL ignores letter case. Rename the dataset.`,
      );
    dataset.warnOfMisspeltKeys(DATASET_KEYS);
    const fields = types.fieldsOf(dataset);
    const keys = ['reporting_fields', 'key_fields', 'key_field'].map((key) => dataset.get(key));
    const names = fields.map((field) => field.name);
    // DVE never reads the key fields, so a name among them that is no field does not stop a run.
    const keyNames = keys
      .slice(1)
      .flatMap((key) => names.filter((field) => [key.value].flat().includes(field)));
    const reportingFields = keys[0].given ? fieldNames(keys[0], names) : [...new Set(keyNames)];
    const readers = await readReaders(dataset.get('reader_config'), name, notes);
    const columns = reportingFields.map((field) => ({
      name: field,
      column: fields.findIndex(({ name }) => name === field),
    }));
    parts.push({ name, place: dataset.place, fields, keys: columns, readers });
  }
  const errorDetails = await readErrorDetails(
    node.get('error_details'),
    parts.flatMap(({ fields }) => fields),
    notes.files,
  );
  const datasets = parts.map((part) => ({ ...part, errorDetails }));
  const language = notes.names.some((name) => name.startsWith('Spark')) ? 'spark' : 'duckdb';
  return {
    contract: { datasets, language, cacheOriginals: node.get('cache_originals').boolean() ?? false },
    rules: datasets.flatMap((dataset) => dataset.fields.map((field) => ruleOf(dataset, field))),
    files: notes.files,
  };
}

/** With `fields` directly in `datasets` there is one, named by the parameter `entity` or else by the file. */
function datasetsOf(list: JsonNode, root: JsonNode): [string, JsonNode][] {
  const fields = list.get('fields');
  if (!fields.isObject || fields.get('fields').isObject)
    return list.someEntries('There are no datasets. Give at least one.');
  const { value } = root.get('transformations').get('parameters').get('entity');
  return [[typeof value === 'string' ? value : basename(root.file).replace(/(?!^)\..*/s, ''), list]];
}

function ruleOf(dataset: Dataset, field: Field): Rule {
  const { name, place } = field;
  const details = [...dataset.errorDetails].filter(([path]) => path.split('.')[0] === name);
  const definition = definitionOf([field, details]);
  const logic = {
    kind: 'external',
    description: 'its type in the contract',
    definition,
    wholeSet: false,
  } as const;
  const message = [{ kind: 'text', text: USUAL_ERRORS['Bad value'].message }] as const;
  const id = fieldRuleId(dataset.name, name);
  return plainRule(
    { name: 'contract', place, logic },
    { id, message, attribute: name, blanks: 'skip', severity: 'record' },
  );
}
