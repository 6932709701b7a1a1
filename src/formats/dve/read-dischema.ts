import type { LoadedRules } from '../../engines/program.js';
import { nameKey } from '../../model/names.js';
import { faultyRules, Problems } from '../problems.js';
import { rejectOptions, type RulesOptions } from '../format.js';
import { readContract } from './contract/read-contract.js';
import { JsonNode, readJsonFile } from './json-node.js';
import { Parameters } from './parameters.js';
import { programOf } from './program.js';
import { readFilter, type ReadFilter } from './read-filter.js';
import { readStep } from './operations.js';
import { ReferenceData } from './reference-data.js';
import { RuleStores, type Use } from './rule-stores.js';
import { StepScope } from './step-scope.js';
import type { EntityStep, FiltersStep } from './submission-rules.js';

export async function readDischema(name: string, path: string, options: RulesOptions): Promise<LoadedRules> {
  const { refs = {}, params = {}, settings } = options;
  const problems = new Problems();

  rejectOptions({ settings }, 'DVE rules', problems);
  const root = await readJsonFile(path, problems);
  if (root === undefined) throw faultyRules(path, problems.settle().faults);
  const { contract, rules, files } = await readContract(root);
  const transformations = root.get('transformations');
  warnOfStrayKeys(root, transformations);
  const parameters = new Parameters(transformations.get('parameters'), params);
  const references = new ReferenceData(transformations.get('reference_data'), refs);
  const stores = new RuleStores(parameters);
  await stores.read(transformations.get('rule_stores', 'rulestores', 'rules_store'));
  const phases = stores.phases(transformations);
  const scope = new StepScope(contract, references, stores.isWhole && contract.datasets.length > 0);

  async function readAll<Read>(
    uses: readonly Use[],
    read: (node: JsonNode, name: string | undefined) => Promise<Read | undefined>,
  ): Promise<Read[]> {
    const all: Read[] = [];
    for (const use of uses) {
      const node = use.caller ? use.node.calledFrom(use.caller) : use.node;
      const rendered = node.isObject
        ? parameters.render(node, use.variables)
        : node.fault('bad-value', 'This must be an object in { }.');
      if (rendered === undefined) scope.isWhole &&= !node.get('new_entity_name').given;
      const one = rendered && (await read(rendered, parameters.nameOf(node, use.variables)));
      if (one !== undefined) all.push(one);
    }
    return all;
  }
  const taken = new Set(rules.map(({ id }) => nameKey(id)));
  const step = (node: JsonNode, title?: string): Promise<EntityStep | undefined> =>
    readStep(node, title, scope);
  const before = await readAll(phases.rules, step);
  const filters = await readAll(phases.filters, (node, title) => readFilter(node, title, scope, taken));
  const after = await readAll(phases.post_filter_rules, step);
  const submission = {
    contract,
    about: references.about(parameters, scope.words),
    references: references.settle(),
    steps: [...before, ...byEntity(filters), ...after],
  };
  const { faults, warnings } = problems.settle();
  if (faults.length > 0) throw faultyRules(path, faults);
  parameters.refuseUnknown();
  const read = [
    path,
    ...files,
    ...stores.files,
    ...submission.references.flatMap((one) => one.path ?? []),
    ...Object.values(refs),
  ];
  return {
    name,
    rules: [...rules, ...filters.map(({ rule }) => rule)],
    disabledIds: [],
    attributes: [],
    trim: false,
    files: read,
    warnings,
    program: programOf(submission, read),
  };
}

function byEntity(filters: readonly ReadFilter[]): FiltersStep[] {
  return [...new Set(filters.map(({ entity }) => entity))].map((entity) => ({
    kind: 'filters',
    entity,
    filters: filters.filter((one) => one.entity === entity).map(({ filter }) => filter),
  }));
}

function warnOfStrayKeys(root: JsonNode, transformations: JsonNode): void {
  const inner =
    'parameters reference_data rule_stores rulestores rules_store complex_rules rules filters post_filter_rules'.split(
      ' ',
    );
  for (const [key, node] of root.entries())
    if (inner.includes(key))
      node.warn('unknown-key', 'This key has no effect here. Move it into "transformations".');
  root.warnOfMisspeltKeys(['contract', 'transformations', 'types']);
  transformations.warnOfMisspeltKeys(inner);
}
