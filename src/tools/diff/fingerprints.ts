import { createHash } from 'node:crypto';
import { checkTypeOf, isValueLogic } from '../../language/checks/check-types.js';
import { scriptLines } from '../../language/checks/script.js';
import type { Check, CheckLogic } from '../../model/check.js';
import { columnOfTag } from '../../model/expression.js';
import { nameKey } from '../../model/names.js';
import type { Condition, RuleSet } from '../../model/rule-set.js';
import { fileDigest } from '../../sources/file-digest.js';

/** Text that is the same for parts that mean the same, whatever their names, places and order of entries. */
export class Fingerprints {
  private readonly known = new Map<Check | Condition, string>();
  private readonly columns: ReadonlyMap<string, string>;
  private readonly ordered = new Set<Condition>();

  constructor({ attributes }: RuleSet) {
    this.columns = new Map(attributes.map(({ tag, column }) => [nameKey(tag), column]));
  }

  column(tag: string): string {
    return this.columns.get(nameKey(tag)) ?? columnOfTag(tag);
  }

  /** Of plain data, in which an attribute counts as its column. */
  of(data: unknown): string {
    const json = JSON.stringify(data, (key, value: unknown) => {
      if (key === 'place') return undefined;
      return key === 'tag' && typeof value === 'string' ? nameKey(this.column(value)) : value;
    });
    return createHash('sha256').update(json).digest('base64');
  }

  check(check: Check): string {
    return this.remember(check, () => this.of(this.essence(check.logic)));
  }

  condition(condition: Condition): string {
    return this.remember(condition, () => {
      if (condition.kind === 'check') {
        if (!isValueLogic(condition.check.logic)) this.ordered.add(condition);
        return this.of({ check: this.check(condition.check), tag: condition.attribute });
      }
      const parts = condition.kind === 'not' ? [condition.part] : condition.parts;
      const prints = parts.map((part) => this.condition(part));
      // An earlier part can keep a record away from a formula or script that would fail on it.
      if (parts.some((part) => this.ordered.has(part))) this.ordered.add(condition);
      else prints.sort();
      return condition.kind !== 'not' && parts.length === 1 ? prints[0] : this.of([condition.kind, prints]);
    });
  }

  private essence(logic: CheckLogic): unknown {
    if (isValueLogic(logic) || logic.kind === 'fail') {
      const listed = checkTypeOf(logic).listed?.(logic);
      return listed ? [listed.rest, sortedSet(listed.items)] : logic;
    }
    switch (logic.kind) {
      case 'formula':
        return { ...logic, source: null };
      case 'script': {
        const source = scriptLines(logic.source).join('\n');
        const mentioned = [...this.columns].filter(([tag]) => nameKey(source).includes(tag));
        return { source, columns: sortedSet(mentioned.map(([, column]) => nameKey(column))) };
      }
      case 'external':
        return logic.definition;
      case 'unique':
        return { key: sortedSet(logic.others.map((tag) => this.of({ tag }))) };
      case 'lookup':
        return { pairs: logic.pairs, reference: fileDigest(logic.reference.path) };
      case 'sql': {
        const columns = logic.names.map((tag) => ({ tag }));
        return { sql: logic.sql, columns, references: logic.references.map(({ path }) => fileDigest(path)) };
      }
    }
  }

  private remember(part: Check | Condition, make: () => string): string {
    const print = this.known.get(part) ?? make();
    this.known.set(part, print);
    return print;
  }
}

function sortedSet(items: Iterable<string>): string[] {
  return [...new Set(items)].sort();
}
