import { didYouMean, quote } from '../../model/names.js';
import { type JsonNode, readJsonFile } from './json-node.js';
import type { Parameters, Variables } from './parameters.js';

/** A step or a filter, with the values for its templates. */
export interface Use {
  readonly node: JsonNode;
  readonly variables: Variables;
  /** Where a stored rule was called from. */
  readonly caller: JsonNode | undefined;
}

type Phases = Record<'rules' | 'filters' | 'post_filter_rules', Use[]>;

const WORDS = { filter: 'a filter', complex_rule: 'a complex rule' } as const;

/** The rules that other files hold, by name. */
export class RuleStores {
  readonly files: string[] = [];
  /** False once a call has led nowhere, so that the entities it would make are unknown. */
  isWhole = true;
  private readonly stored = new Map<string, JsonNode>();
  private isMissingStore = false;

  constructor(private readonly parameters: Parameters) {}

  async read(list: JsonNode): Promise<void> {
    for (const store of list.oneOrMore()) {
      store.get('store_type').oneOf(['json']);
      const from = store.get('filename').required('the name of the file that holds the rules');
      const name = from.text();
      const root =
        name === undefined ? undefined : await readJsonFile(from.resolve(name), store.problems, from);
      if (root === undefined) this.isMissingStore = true;
      else this.files.push(root.file);
      for (const [key, rule] of root?.entries() ?? []) this.stored.set(key, rule);
    }
  }

  /** In each phase, the complex rules come first and then the dischema's own list. */
  phases(transformations: JsonNode): Phases {
    const phases: Phases = { rules: [], filters: [], post_filter_rules: [] };
    const add = (config: JsonNode, variables: Variables, caller?: JsonNode): void => {
      for (const phase of ['rules', 'post_filter_rules'] as const)
        for (const node of config.get(phase).items()) phases[phase].push({ node, variables, caller });
      for (const node of config.get('filters').items())
        phases.filters.push(...this.filter({ node, variables, caller }, []));
    };
    const earlier = new Set<string>();
    for (const call of transformations.get('complex_rules').items()) {
      const found = this.find(call, 'complex_rule');
      if (found === undefined) {
        this.isWhole = false;
        continue;
      }
      const { name, rule, config } = found;
      for (const node of [rule, config].flatMap((owner) => owner.get('dependencies').items())) {
        const needed = node.text();
        if (needed !== undefined && !earlier.has(needed))
          call.fault(
            'missing-dependency',
            `The rule ${quote(name)} depends on ${quote(needed)}. List that one earlier in complex_rules.`,
          );
      }
      earlier.add(name);
      const own = [rule.get('parameter_defaults'), call.get('parameters')];
      add(config, this.parameters.within(this.parameters.global, ...own), call);
    }
    add(transformations, this.parameters.global);
    return phases;
  }

  private filter(use: Use, callers: readonly string[]): Use[] {
    const { node } = use;
    if (!node.get('rule_name').given || node.get('expression').given) return [use];
    const found = this.find(node, 'filter');
    if (found === undefined) return [];
    if (callers.includes(found.name))
      return (
        node.fault('circular-rule', `The filter ${quote(found.name)} calls itself. Give it an expression.`) ??
        []
      );
    // DVE ignores a filter's defaults, so here they only fill gaps, and change no dischema that runs there.
    const defaults = found.rule.get('parameter_defaults');
    const lacking = defaults.entries().filter(([name]) => !use.variables.has(name));
    const gaps = defaults.with(Object.fromEntries(lacking.map(([name, { value }]) => [name, value])));
    const variables = this.parameters.within(use.variables, gaps, node.get('parameters'));
    return this.filter({ node: found.config, variables, caller: use.caller ?? node }, [
      ...callers,
      found.name,
    ]);
  }

  private find(
    call: JsonNode,
    wanted: keyof typeof WORDS,
  ): { name: string; rule: JsonNode; config: JsonNode } | undefined {
    const node = call.get('rule_name').required('the name of a rule in a rule store');
    const name = node.text();
    if (name === undefined) return undefined;
    const rule = this.stored.get(name);
    if (rule === undefined) {
      const advice =
        didYouMean(name, this.stored.keys()) || ' List the file that holds it under rule_stores.';
      return this.isMissingStore
        ? undefined
        : node.fault('unknown-rule', `No rule store has the rule ${quote(name)}.${advice}`);
    }
    const config = rule.get('rule_config').required('what the rule does');
    if (config.entries().length === 0 && !config.isObject) return undefined;
    const implied = config.get('expression', 'rule_name').given ? 'filter' : 'complex_rule';
    const type = rule.get('type').oneOf(['filter', 'complex_rule'] as const) ?? implied;
    if (type === wanted) return { name, rule, config };
    const list = type === 'filter' ? 'filters' : 'complex_rules';
    return node.fault(
      'wrong-rule-type',
      `The rule ${quote(name)} is ${WORDS[type]}, not ${WORDS[wanted]}. Call it under ${list}.`,
    );
  }
}
