import { nameKey, offerChoices, quote } from '../../model/names.js';
import { attributeOf, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';

interface Choice<Name extends string> {
  readonly attribute: string;
  readonly names: readonly Name[];
  /** Of the fault, when the attribute holds none of the names. */
  readonly code: string;
  /** Stands for an attribute that is missing or empty. */
  readonly otherwise?: Name;
}

/** The name that an attribute holds, in any letter case. */
export function choose<Name extends string>(
  element: XmlElement,
  { attribute, names, code, otherwise }: Choice<Name>,
  problems: Problems,
): Name | undefined {
  const given = attributeOf(element, attribute).trim();
  const chosen = given === '' ? otherwise : names.find((name) => nameKey(name) === nameKey(given));
  if (chosen !== undefined) return chosen;
  const problem =
    given === ''
      ? `<${element.name}> has no ${attribute}.`
      : `The ${attribute} of <${element.name}> cannot be ${quote(given)}.`;
  problems.fault(code, element.place, problem + offerChoices(given, names));
  return undefined;
}

export function isRequired(element: XmlElement, otherwise: boolean, problems: Problems): boolean {
  const choice = {
    attribute: 'required',
    names: ['true', 'false', '1', '0'],
    code: 'bad-attribute',
    otherwise: String(otherwise),
  };
  return ['true', '1'].includes(choose(element, choice, problems) ?? '');
}

/** The children with these names. Any other is a fault, since what it meant to say would be lost. */
export function onlyChildren(parent: XmlElement, names: readonly string[], problems: Problems): XmlElement[] {
  return parent.children.filter(({ name, place }) => {
    if (names.includes(name)) return true;
    problems.fault(
      'unknown-element',
      place,
      `<${parent.name}> cannot hold <${name}>.${offerChoices(name, names)}`,
    );
    return false;
  });
}

export function refuseRepeats(elements: readonly XmlElement[], problems: Problems): void {
  const seen = new Map<string, string>();
  for (const { name, place } of elements) {
    const first = seen.get(name);
    if (first === undefined) seen.set(name, place);
    else
      problems.fault('repeated-element', place, `There is already a <${name}> at ${first}. Keep only one.`);
  }
}
