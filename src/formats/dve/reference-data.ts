import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { nameKey, quote } from '../../model/names.js';
import { isOutside } from '../../system/files.js';
import type { JsonNode } from './json-node.js';
import type { Parameters } from './parameters.js';
import type { ReferenceEntity, SubmissionRules } from './submission-rules.js';

export const REFERENCE_PREFIX = 'refdata_';

const ABOUT = 'dve_submission_info';
const FACTS = [
  'submission_id',
  'dataset_id',
  'submission_method',
  'submitting_org',
  'reporting_period_start',
  'reporting_period_end',
];

/** The reference data of a dischema. Only what a step reads has to be there. */
export class ReferenceData {
  private readonly declared: ReadonlyMap<string, JsonNode>;
  private readonly used = new Set<string>();

  constructor(
    private readonly node: JsonNode,
    private readonly refs: Readonly<Record<string, string>>,
  ) {
    this.declared = new Map(node.entries());
    for (const source of this.declared.values()) {
      const type = source
        .get('type')
        .required('"table", "filename" or "uri"')
        .oneOf(['table', 'filename', 'uri']);
      if (type !== undefined)
        source
          .get(type === 'table' ? 'table_name' : type)
          .required('where the data is')
          .text();
    }
  }

  get entities(): string[] {
    return [...this.declared.keys(), ABOUT].map((name) => REFERENCE_PREFIX + name);
  }

  use(entity: string): void {
    this.used.add(entity.slice(REFERENCE_PREFIX.length));
  }

  /** DVE is told of a submission by a metadata file. Here, parameters of the same names tell. */
  about(parameters: Parameters, words: ReadonlySet<string>): SubmissionRules['about'] {
    const isRead = this.used.has(ABOUT) && this.refFor(ABOUT) === undefined;
    const facts = Object.fromEntries(
      FACTS.map((name) => [name, (isRead ? parameters.text(name) : null) ?? null]),
    );
    for (const name of FACTS.filter((fact) => isRead && facts[fact] === null && words.has(fact))) {
      const message = `The rules read ${REFERENCE_PREFIX}${ABOUT}, whose ${name} is null. Give it with --param ${name}=VALUE`;
      this.node.problems.warn('missing-parameter', this.node.file, message);
    }
    return { entity: REFERENCE_PREFIX + ABOUT, facts };
  }

  /** Once every step has been read. */
  settle(): ReferenceEntity[] {
    const spare = new Set(Object.keys(this.refs));
    const references = [...this.used].flatMap((name) => {
      const [source, ref] = [this.declared.get(name), this.refFor(name)];
      if (ref !== undefined) spare.delete(ref);
      const path = ref === undefined ? source && pathOf(source, name) : this.refs[ref];
      if (!source && !ref) return [];
      const { place } = source ?? this.node;
      return [{ entity: REFERENCE_PREFIX + name, name, path, table: source && tableOf(source), place }];
    });
    for (const name of spare)
      this.node.problems.warn(
        'unused-reference',
        null,
        `--ref gives ${quote(name)}, but no step reads reference data of that name.`,
      );
    return references;
  }

  private refFor(name: string): string | undefined {
    const table = this.declared.get(name)?.get('table_name').value;
    const names = [
      name,
      REFERENCE_PREFIX + name,
      ...(typeof table === 'string' && !this.declared.has(table) ? [table] : []),
    ];
    return names
      .flatMap((one) => Object.keys(this.refs).filter((ref) => nameKey(ref) === nameKey(one)))
      .at(0);
  }
}

function tableOf(source: JsonNode): string[] | undefined {
  if (source.get('type').value !== 'table') return undefined;
  const names = [source.get('database').value, source.get('table_name').value];
  return names.flatMap((name) => (typeof name === 'string' ? name.split('.') : []));
}

/** A dischema could otherwise copy any file of the user's into its findings. */
function pathOf(source: JsonNode, name: string): string | undefined {
  const node = source.get('filename', 'uri');
  const written = node.text()?.replace(/^file:(\/\/)?/i, '');
  if (written === undefined || /^[a-z][\w+.-]+:\/\//i.test(written)) return undefined;
  const folder = dirname(source.file);
  const path = source.resolve(written);
  const advice = `Put it in the dischema's folder, or add --ref ${name}=FILE`;
  try {
    if (!isOutside(resolve(folder), resolve(path)) && !isOutside(realpathSync(folder), realpathSync(path)))
      return path;
    return node.fault('outside-folder', `${path} is outside the folder of the dischema. ${advice}`);
  } catch {
    return node.fault('missing-file', `${path} cannot be found. ${advice}`);
  }
}
