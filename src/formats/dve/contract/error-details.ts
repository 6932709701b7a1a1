import { didYouMean, quote } from '../../../model/names.js';
import { type JsonNode, readJsonFile } from '../json-node.js';
import type { ContractCategory, Dataset, ErrorDetail, Field, FieldType } from './contract.js';

const CATEGORIES: readonly ContractCategory[] = ['Blank', 'Bad value', 'Wrong format'];

export async function readErrorDetails(
  node: JsonNode,
  fields: readonly Field[],
  filesRead: string[],
): Promise<Dataset['errorDetails']> {
  const details = new Map<string, Partial<Record<ContractCategory, ErrorDetail>>>();
  const name = node.text();
  if (name === undefined) return details;
  const file = node.resolve(name);
  filesRead.push(file);
  const typed = typesByPath(fields);
  const paths = new Set(typed.map(([path]) => path));
  for (const [path, categories] of (await readJsonFile(file, node.problems, node))?.entries() ?? []) {
    if (!paths.has(path))
      categories.warn(
        'unknown-field',
        `No dataset has a field ${quote(path)}, so this is never used.${didYouMean(path, paths)}`,
      );
    const byCategory: Partial<Record<ContractCategory, ErrorDetail>> = {};
    for (const [key, detail] of categories.entries()) {
      const category = detail.with(key).oneOf(CATEGORIES);
      if (category !== undefined) byCategory[category] = readDetail(detail);
    }
    // To DVE's documentation, a value that cannot be cast is a Wrong format.
    const types = typed.filter(([other]) => other === path).map(([, { kind }]) => kind);
    if (byCategory['Wrong format'] && !types.includes('nhs-number'))
      byCategory['Bad value'] ??= byCategory['Wrong format'];
    details.set(path, byCategory);
  }
  return details;
}

function readDetail(node: JsonNode): ErrorDetail {
  const message = node.get('error_message');
  return {
    code: node.get('error_code').required('the code to report').text() ?? '',
    message: message.template() ?? null,
    level: node.get('error_level').oneOf(['record', 'submission', 'integrity']) ?? 'record',
    informational: node.get('is_informational').boolean() ?? false,
    reportingEntity: node.get('reporting_entity').text() || null,
    place: message.place,
  };
}

/** An array has the type of its elements. */
function typesByPath(fields: readonly Field[], prefix = ''): [string, FieldType][] {
  const at = (path: string, type: FieldType): [string, FieldType][] =>
    type.kind === 'array'
      ? at(path, type.element)
      : [[path, type], ...(type.kind === 'struct' ? typesByPath(type.fields, `${path}.`) : [])];
  return fields.flatMap(({ name, type }) => at(prefix + name, type));
}
