import { type Field, type FieldType, RECORD_INDEX } from './contract.js';
import { LIMITS } from '../../../model/limits.js';
import { didYouMean, formatCount, quote } from '../../../model/names.js';
import type { JsonNode } from '../json-node.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import { Constraints } from './constraints.js';

const TYPE_KEYS = ['type', 'model', 'callable'];
/** Stands in for a faulty type, so that reading goes on. */
const TEXT: FieldType = { kind: 'text' };

/** Resolves the names of types and schemas, in whatever order they are defined. */
export class FieldTypes {
  private readonly definitions: ReadonlyMap<string, JsonNode>;
  private readonly schemas: ReadonlyMap<string, JsonNode>;
  private readonly resolved = new Map<JsonNode, FieldType>();
  private readonly open = new Set<JsonNode>();
  private readonly sizes = new Map<FieldType, number>();

  constructor(types: readonly JsonNode[], schemas: JsonNode) {
    this.definitions = new Map(types.flatMap((node) => node.entries()));
    this.schemas = new Map(schemas.entries());
    for (const node of this.definitions.values()) this.define(node, node, false);
    for (const node of this.schemas.values()) this.define(node, node, true);
  }

  /** `owner` is a dataset or a schema. */
  fieldsOf(owner: JsonNode, list = owner.get('fields').required('the fields, each with its type')): Field[] {
    const entries = list.someEntries('There are no fields. Give at least one.');
    const names = entries.map(([name]) => name);
    const mandatory = fieldNames(owner.get('mandatory_fields', 'required_fields'), names);
    const seen = new Set([RECORD_INDEX]);
    const fields = entries.map(([name, node]) => {
      if (seen.size === seen.add(name.toLowerCase()).size)
        node.fault(
          'duplicate-field',
          `The name ${quote(name)} is taken, since SQL ignores letter case. Rename the field.`,
        );
      return { name, place: node.place, mandatory: mandatory.includes(name), type: this.typeOf(node) };
    });
    if (this.sizeOf({ kind: 'struct', fields }) <= LIMITS.columns) return fields;
    list.fault(
      'too-many-fields',
      `With nested ones, there are over ${formatCount(LIMITS.columns)} fields, the limit.`,
    );
    return [];
  }

  private sizeOf(type: FieldType): number {
    if (type.kind !== 'struct') return type.kind === 'array' ? this.sizeOf(type.element) : 1;
    const size = this.sizes.get(type) ?? type.fields.reduce((sum, field) => sum + this.sizeOf(field.type), 0);
    this.sizes.set(type, size);
    return size;
  }

  private typeOf(node: JsonNode): FieldType {
    if (!node.isObject)
      return this.named(node.required('a type, such as "str"'), node.with(undefined), false);
    const keys = TYPE_KEYS.filter((key) => node.get(key).given);
    if (keys.length !== 1)
      return node.fault('bad-type', 'Give exactly one of "type", "model" and "callable".') ?? TEXT;
    node.warnOfMisspeltKeys([...TYPE_KEYS, 'constraints', 'is_array', 'description', 'default']);
    for (const key of ['functions', 'default']) {
      const { given, value } = node.get(key);
      if (given && JSON.stringify(value) !== '[]')
        node
          .get(key)
          .warn('ignored-key', `A field's ${quote(key)} has no effect. Use a step or a filter instead.`);
    }
    const type = this.named(node.get(keys[0]), node.get('constraints'), keys[0] === 'model');
    return node.get('is_array').boolean() ? { kind: 'array', element: type } : type;
  }

  private named(node: JsonNode, given: JsonNode, isModel: boolean): FieldType {
    const name = node.text();
    if (name === undefined) return TEXT;
    const constraints = new Constraints(given);
    const type = this.lookUp(name || 'str', node, constraints, isModel);
    if (type !== undefined) constraints.refuseOthers(name);
    const hint = (): string =>
      didYouMean(name, [...this.definitions.keys(), ...this.schemas.keys(), ...BUILT_IN_TYPES.keys()]);
    const advice =
      ' Use a built-in type such as "str", "int" or "date", or define it under "types" or "schemas".';
    return (
      type ?? node.fault('unknown-type', `The type ${quote(name)} is not known.${hint() || advice}`) ?? TEXT
    );
  }

  private lookUp(
    name: string,
    use: JsonNode,
    constraints: Constraints,
    isModel: boolean,
  ): FieldType | undefined {
    const definition = this.definitions.get(name);
    const schema = this.schemas.get(name);
    const make = BUILT_IN_TYPES.get(name);
    if (schema && isModel) return this.define(schema, use, true);
    // A type may refine the built-in one of its own name.
    if (definition && !(make && (this.open.has(definition) || constraints.node.given)))
      return this.define(definition, use, false);
    if (schema && !make) return this.define(schema, use, true);
    // DVE's documentation names the domain types by their classes, such as NHSNumber.
    return (make ?? (isModel ? undefined : BUILT_IN_TYPES.get(name.toLowerCase())))?.(constraints);
  }

  private define(node: JsonNode, use: JsonNode, isSchema: boolean): FieldType {
    const known = this.resolved.get(node);
    if (known !== undefined) return known;
    if (this.open.has(node) || this.open.size > LIMITS.depth)
      return (
        use.fault(
          'circular-type',
          'This type contains itself, or is nested too deep. Give it a fixed depth.',
        ) ?? TEXT
      );
    this.open.add(node);
    const hasFields = node.get('fields').isObject;
    const isStruct =
      isSchema || hasFields || (node.isObject && !TYPE_KEYS.some((key) => node.get(key).given));
    const fields = isStruct ? this.fieldsOf(node, isSchema || hasFields ? undefined : node) : undefined;
    const type: FieldType = fields ? { kind: 'struct', fields } : this.typeOf(node);
    this.open.delete(node);
    this.resolved.set(node, type);
    return type;
  }
}

/** A name, a list of names, or the keys of an object. */
export function fieldNames(node: JsonNode, known: readonly string[]): string[] {
  const items = node.isObject
    ? node.entries().flatMap(([key, item]) => (item.value === false ? [] : [item.with(key)]))
    : node.oneOrMore();
  return items.flatMap((item) => {
    const name = item.text();
    if (name === undefined || known.length === 0) return [];
    if (known.includes(name)) return [name];
    const advice = didYouMean(name, known) || ' Add it to "fields".';
    return item.fault('unknown-field', `There is no field ${quote(name)}.${advice}`) ?? [];
  });
}
