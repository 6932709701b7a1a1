/** Names have no prefix, and all text is in Unicode form NFC. */
export interface XmlElement {
  readonly name: string;
  /** Where its start tag begins, as `file:line`. */
  readonly place: string;
  /** By name in lower case. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** Its own text, without that of its children. */
  readonly text: string;
}

/** The name may be in any letter case. A missing attribute is empty. */
export function attributeOf(element: XmlElement, name: string): string {
  return element.attributes.get(name.toLowerCase()) ?? '';
}

/** The elements reached by going down through children with these names. */
export function elementsAt(element: XmlElement, ...path: readonly string[]): XmlElement[] {
  return path.reduce(
    (parents, name) => parents.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [element],
  );
}
