import { basename, relative } from 'node:path';
import { type LoadedRules, NO_ENTITIES, type Program, SQL_RULES_OPTIONS } from '../../engines/program.js';
import { EdqCheckError } from '../../model/error.js';
import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import { faultyRules, Problems } from '../problems.js';
import { rejectOptions, type RulesOptions } from '../format.js';
import { type Overrides, type ReadBinding, readBinding } from './bindings.js';
import type { ConfigFile } from './config-files.js';
import { Configuration } from './configuration.js';
import { type Definitions, readDefinitions } from './definitions.js';
import { Fields } from './fields.js';
import { nodeOf } from './python-text.js';
import { listBindingsSql, planBindings } from './run/plan-bindings.js';
import type { Pipeline } from './steps/steps.js';
import { placeholdersIn } from './substitution.js';

/** `path` is the one file, or the folder that holds them all. */
export async function readCloudDq(
  name: string,
  path: string,
  files: readonly ConfigFile[],
  options: RulesOptions,
): Promise<LoadedRules> {
  const { refs = {}, settings, only } = options;
  const problems = new Problems();
  rejectOptions({ settings }, 'CloudDQ rules', problems);
  const configuration = new Configuration(problems);
  for (const file of files) await configuration.read(file, relative(path, file.path) || basename(path));
  // What a broken file would have defined is unknown, so that every reference to it would be reported too.
  const isWhole = problems.settle().faults.every(({ code }) => code !== 'bad-yaml');
  const environment = (options.environment ?? process.env.ENV ?? 'dev').toLowerCase();
  const definitions = readDefinitions(configuration, environment);
  const overrides = overridesOf(options);
  const bindings: ReadBinding[] = [];
  for (const [id, { node, owner }] of isWhole ? configuration.sections.rule_bindings : []) {
    const part = problems.part();
    const selects = (name: string): boolean =>
      nameKey(name.split('/')[0]) === nameKey(id) || nameKey(name) === 'all';
    if (only?.flatMap((item) => [item, ...item.split(/\s+/)]).some(selects) ?? true) problems.needs(part);
    const binding = await readBinding(id, new Fields(node, owner, part), definitions, overrides);
    if (binding !== undefined) bindings.push(binding);
  }
  if (isWhole && configuration.sections.rule_bindings.size === 0) {
    const message =
      'There are no rule_bindings, which say what to check. Add them, or give --rules the folder of all the YAML files.';
    problems.fault('no-rules', basename(path), message);
  }
  if (options.environment !== undefined) warnOfEnvironment(environment, definitions, problems);
  const { faults, warnings } = problems.settle();
  if (faults.length > 0) throw faultyRules(path, faults);
  refuseUnknownParams(overrides.params, definitions);
  const declared = [...definitions.entities.byId.values()].map(({ table }) => table);
  return {
    name,
    rules: bindings.flatMap(({ rules }) => rules),
    disabledIds: [],
    attributes: [],
    trim: false,
    files: [...files.map((file) => file.path), ...Object.values(refs)],
    warnings,
    program: programOf({
      tables: [...new Set([...bindings.map(({ table }) => table), ...declared])],
      refs,
      steps: bindings.flatMap(({ steps }) => steps),
    }),
  };
}

function programOf(pipeline: Pipeline): Program {
  return {
    options: {
      ...SQL_RULES_OPTIONS,
      reading: true,
      splits: true,
      entityFiles: NO_ENTITIES,
      watermarks: true,
    },
    scope: 'run',
    plan: (sources, context) => planBindings(pipeline, sources, context),
    listSql: (sources, context) => listBindingsSql(pipeline, sources, context),
  };
}

function overridesOf({ params = {}, metadata = {} }: RulesOptions): Overrides {
  const node = nodeOf(metadata, '--metadata');
  if (node.kind !== 'map')
    throw new EdqCheckError('bad-option', '--metadata needs a JSON object, such as {"team": "sales"}.');
  return { params: new Map(Object.entries(params)), metadata: node.entries };
}

function refuseUnknownParams(params: Overrides['params'], { rules }: Definitions): void {
  const names = new Set([...rules.byId.values()].flatMap(({ template }) => placeholdersIn(template.text)));
  names.delete('column');
  const unknown = [...params.keys()].find((name) => !names.has(name));
  if (unknown === undefined) return;
  const known = names.size === 0 ? 'No rule takes any.' : `The arguments are ${quoteAll([...names])}.`;
  const message = `--param gives ${quote(unknown)}, which is no argument of any rule.${didYouMean(unknown, names)} ${known}`;
  throw new EdqCheckError('unknown-parameter', message);
}

function warnOfEnvironment(environment: string, { entities }: Definitions, problems: Problems): void {
  const known = [...entities.byId.values()].flatMap(({ environments }) => environments);
  if (known.includes(environment)) return;
  const message = `No entity has an environment_override for ${quote(environment)}, so --environment changes nothing.`;
  problems.warn('unknown-environment', null, message + didYouMean(environment, known));
}
