import { dirname, isAbsolute, join } from 'node:path';
import type { ContractCategory, Dataset, ErrorDetail, Field, FieldType } from '../../../model/contract.js';
import { didYouMean, quote } from '../../../model/names.js';
import { type JsonNode, readJsonFile } from '../json-node.js';
import { checkTemplate } from './check-template.js';

const CATEGORIES: readonly ContractCategory[] = ['Blank', 'Bad value', 'Wrong format'];

export async function readErrorDetails(
  node: JsonNode,
  fields: readonly Field[],
  filesRead: string[],
): Promise<Dataset['errorDetails']> {
  const details = new Map<string, Partial<Record<ContractCategory, ErrorDetail>>>();
  const name = node.text();
  if (name === undefined) return details;
  const file = isAbsolute(name) ? name : join(dirname(node.file), name);
  filesRead.push(file);
  const paths = new Set(pathsOf(fields));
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
    details.set(path, byCategory);
  }
  return details;
}

function readDetail(node: JsonNode): ErrorDetail {
  const message = node.get('error_message');
  return {
    code: node.get('error_code').required('the code to report').text() ?? '',
    message: checkTemplate(message) ?? null,
    level: node.get('error_level').oneOf(['record', 'submission', 'integrity']) ?? 'record',
    informational: node.get('is_informational').boolean() ?? false,
    reportingEntity: node.get('reporting_entity').text() || null,
    place: message.place,
  };
}

function pathsOf(fields: readonly Field[]): string[] {
  const within = (type: FieldType): string[] =>
    type.kind === 'array' ? within(type.element) : type.kind === 'struct' ? pathsOf(type.fields) : [];
  return fields.flatMap(({ name, type }) => [name, ...within(type).map((path) => `${name}.${path}`)]);
}
