import { columnFinder } from '../../model/columns.js';
import type { Expression } from '../../model/expression.js';
import { didYouMean, nameKey, nearestName, quote } from '../../model/names.js';
import type { AttributeColumn } from '../../model/rule-set.js';
import { refuseTooManyColumns } from '../../sources/header.js';
import { attributeOf, elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { onlyChildren } from './choose.js';

export interface Field {
  readonly id: string;
  readonly name: string;
  /** Its name after those of its groups: `billing.city`. */
  readonly path: string;
  readonly element: XmlElement;
}

/** The fields of a model. A rule that stands alone has none, and may name any. */
export class Fields {
  private readonly byId = new Map<string, Field>();
  private readonly groupIds = new Set<string>();
  private readonly areDeclared: boolean;

  constructor(
    root: XmlElement,
    private readonly problems: Problems,
  ) {
    const lists = elementsAt(root, 'fields');
    this.areDeclared = lists.length > 0;
    for (const list of lists) this.collect(list, '');
    for (const { name, place } of root.children) {
      if (name === 'field' || name === 'fieldGroup' || (name !== 'fields' && nearestName(name, ['fields'])))
        problems.fault(
          'unknown-element',
          place,
          `<${name}> would not be read here. Put every field in <fields>.`,
        );
    }
    refuseTooManyColumns(this.byId.size, root.place);
  }

  get all(): Field[] {
    return [...this.byId.values()];
  }

  /** No field may settle for a column that is as likely another's. */
  columns(): AttributeColumn[] {
    const { all } = this;
    const keys = all.map(({ name }) => nameKey(name));
    const columns = all.map(({ name, path }, at) =>
      keys.indexOf(keys[at]) === keys.lastIndexOf(keys[at]) ? name : path,
    );
    const find = columnFinder(columns);
    return all.map(({ id }, at) => ({
      tag: id,
      column: columns[at],
      orTag: find(id).every((other) => other === at),
    }));
  }

  /** The value of the field with this id, which `user` names. */
  value(id: string, user: XmlElement): Expression {
    const field = this.byId.get(nameKey(id));
    if (field === undefined && (this.areDeclared || id === ''))
      this.problems.fault('unknown-field', user.place, this.whyUnknown(id));
    return { kind: 'attribute', tag: field?.id ?? id };
  }

  private whyUnknown(id: string): string {
    if (id === '') return 'This input names no field. Give it a fieldUniqueId.';
    if (this.groupIds.has(nameKey(id)))
      return `${quote(id)} is a group of fields, which has no value. Name one of its fields.`;
    const named = this.all.find(({ name }) => nameKey(name) === nameKey(id));
    const ids = this.all.map((field) => field.id);
    const hint = named ? ` The field of that name has the uniqueId ${quote(named.id)}.` : didYouMean(id, ids);
    return `The model has no field with the uniqueId ${quote(id)}.${hint || ' Add it to <fields>, or name another.'}`;
  }

  private collect(parent: XmlElement, above: string): void {
    for (const element of onlyChildren(parent, ['field', 'fieldGroup', 'fields'], this.problems)) {
      const [givenId, givenName] = ['uniqueId', 'name'].map((name) => attributeOf(element, name).trim());
      const [id, name] = [givenId || givenName, givenName || givenId];
      if (element.name === 'field') {
        this.add({ id, name, path: above + name, element });
      } else {
        this.groupIds.add(nameKey(id));
        this.collect(element, name === '' ? above : `${above}${name}.`);
      }
    }
  }

  private add(field: Field): void {
    const { id, element } = field;
    const first = this.byId.get(nameKey(id));
    if (id === '') {
      this.problems.fault(
        'bad-attribute',
        element.place,
        'This field has no uniqueId. Give it one, and a name.',
      );
    } else if (first !== undefined) {
      const message = `The uniqueId ${quote(id)} is also used at ${first.element.place}. Give each field its own.`;
      this.problems.fault('duplicate-field', element.place, message);
    } else {
      this.byId.set(nameKey(id), field);
    }
  }
}
