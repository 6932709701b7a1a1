import { EdqCheckError } from '../../model/error.js';
import { didYouMean, quote, quoteAll } from '../../model/names.js';
import {
  compileTemplate,
  TemplateError,
  type Value,
  valueFromJson,
  valueFromJsonText,
} from './templates/template.js';
import type { JsonNode } from './json-node.js';

/** The values in force for one rule. */
export type Variables = ReadonlyMap<string, Value>;

/** The template variables of a dischema, with those of `--param`. */
export class Parameters {
  readonly global: Variables;
  private readonly given: ReadonlyMap<string, string>;
  /** Those of `--param` that no `parameters` key holds. They win over a rule's own. */
  private readonly forced: ReadonlySet<string>;
  private readonly known = new Set<string>();

  constructor(node: JsonNode, given: Readonly<Record<string, string>>) {
    this.given = new Map(Object.entries(given));
    const own = new Map(node.entries().map(([name, { value }]) => [name, valueFromJson(value)]));
    this.forced = new Set([...this.given.keys()].filter((name) => !own.has(name)));
    for (const name of own.keys()) this.known.add(name);
    for (const [name, text] of this.given) own.set(name, likeValue(text, own.get(name)));
    this.global = own;
  }

  /** Later objects win. */
  within(outer: Variables, ...objects: JsonNode[]): Variables {
    const variables = new Map(outer);
    for (const [name, node] of objects.flatMap((object) => object.entries())) {
      const [value, given] = [valueFromJson(node.value), this.given.get(name)];
      this.known.add(name);
      variables.set(name, given !== undefined && this.forced.has(name) ? likeValue(given, value) : value);
      if (given !== undefined && !this.forced.has(name))
        node.warn(
          'shadowed-parameter',
          `This rule has its own ${quote(name)}, so --param does not reach it.`,
        );
    }
    return variables;
  }

  /** A parameter that is read outside any template. */
  text(name: string): string | undefined {
    this.known.add(name);
    const value = this.global.get(name);
    return typeof value === 'string' || typeof value === 'bigint' ? String(value) : undefined;
  }

  /** The first pass, over every text and key. Undefined after a fault. */
  render(node: JsonNode, variables: Variables): JsonNode | undefined {
    let isSound = true;
    const text = (source: string, at: JsonNode): string => {
      const template = compileTemplate(source);
      try {
        if (typeof template === 'string') throw new TemplateError(template);
        for (const name of template.names) this.known.add(name);
        return template.render(variables);
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error;
        isSound = false;
        return at.fault('bad-template', error.message) ?? source;
      }
    };
    const walk = (at: JsonNode, depth: number): unknown => {
      if (typeof at.value === 'string') return text(at.value, at);
      // No key of a step nests deeper, so what does is reported later as being of the wrong type.
      if (depth > 2) return at.value;
      if (Array.isArray(at.value)) return at.items().map((item) => walk(item, depth + 1));
      if (!at.isObject) return at.value;
      const entries = at.entries().filter(([key]) => depth > 0 || !['name', 'description'].includes(key));
      return Object.fromEntries(entries.map(([key, item]) => [text(key, item), walk(item, depth + 1)]));
    };
    const rendered = node.with(walk(node, 0));
    return isSound ? rendered : undefined;
  }

  /** DVE never renders a name, so one that is no sound template is no fault. */
  nameOf(node: JsonNode, variables: Variables): string | undefined {
    const name = node.get('name').text();
    const template = compileTemplate(name ?? '');
    try {
      return (typeof template === 'string' ? name : template.render(variables).trim()) || undefined;
    } catch (error) {
      if (error instanceof TemplateError) return name;
      throw error;
    }
  }

  /** Once every rule has been read. */
  refuseUnknown(): void {
    const unknown = [...this.given.keys()].find((name) => !this.known.has(name));
    if (unknown === undefined) return;
    const advice =
      didYouMean(unknown, this.known) || (this.known.size > 0 ? ` It has ${quoteAll([...this.known])}.` : '');
    throw new EdqCheckError(
      'unknown-parameter',
      `--param gives ${quote(unknown)}, which is no parameter of the dischema.${advice}`,
    );
  }
}

/** Text from the command line is read as JSON when it replaces a number, a flag or a list. */
function likeValue(text: string, replaced: Value | undefined): Value {
  if (replaced === undefined || typeof replaced === 'string') return text;
  try {
    return valueFromJsonText(text);
  } catch {
    return text;
  }
}
