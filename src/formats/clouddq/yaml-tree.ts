import { isAlias, isMap, isScalar, LineCounter, type ParsedNode, parseDocument, type Scalar } from 'yaml';
import { LIMITS } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import type { Problems } from '../problems.js';

/** YAML with its aliases and merge keys resolved. A value in a map has the place of its key. */
export type YamlNode = { readonly place: string } & (
  | {
      readonly kind: 'text' | 'number' | 'boolean' | 'null';
      /** As Python prints the value. */
      readonly text: string;
      readonly written: string;
    }
  | { readonly kind: 'list'; readonly items: readonly YamlNode[] }
  | { readonly kind: 'map'; readonly entries: ReadonlyMap<string, YamlNode> }
);

class Refusal extends Error {
  constructor(
    readonly place: string,
    message: string,
  ) {
    super(message);
  }
}

/** Undefined when the file is empty or faulty. */
export function parseYaml(text: string, file: string, problems: Problems): YamlNode | undefined {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): string => `${file}:${lineCounter.linePos(offset).line}`;
  const options = { version: '1.1', uniqueKeys: false, intAsBigInt: true, prettyErrors: false } as const;
  try {
    const { errors, contents } = parseDocument(text, { ...options, lineCounter });
    for (const { code, message, pos } of errors) {
      const problem =
        code === 'MULTIPLE_DOCS'
          ? 'A second YAML document starts here. Move it to a file of its own.'
          : `This is not valid YAML: ${message}. Check the indentation and the quotes.`;
      problems.fault('bad-yaml', placeAt(pos[0]), problem);
    }
    if (errors.length > 0 || contents === null) return undefined;
    return new TreeBuilder(placeAt, problems).build(contents, placeAt(contents.range[0]), 0);
  } catch (error) {
    if (error instanceof Refusal) problems.fault('bad-yaml', error.place, error.message);
    else if (error instanceof RangeError) problems.fault('bad-yaml', file, TOO_DEEP);
    else throw error;
    return undefined;
  }
}

const TOO_DEEP = `The YAML is nested more than ${LIMITS.depth} levels deep. Flatten it.`;

class TreeBuilder {
  private readonly anchors = new Map<string, { node: YamlNode; size: number; height: number }>();
  /** In characters, as if every alias were written out. */
  private size = 0;
  private deepest = 0;

  constructor(
    private readonly placeAt: (offset: number) => string,
    private readonly problems: Problems,
  ) {}

  build(parsed: ParsedNode | null, place: string, depth: number): YamlNode {
    if (parsed === null) return { kind: 'null', text: 'None', written: '', place };
    if (isAlias(parsed)) {
      const anchor = this.anchors.get(parsed.source);
      if (anchor === undefined)
        throw new Refusal(
          place,
          `The alias ${quote(parsed.source)} has no complete anchor above it. Add one.`,
        );
      this.grow(anchor.size, depth + anchor.height, place);
      return { ...anchor.node, place };
    }
    const [sizeBefore, deepestBefore] = [this.size, this.deepest];
    this.deepest = 0;
    this.grow(1 + (isScalar(parsed) ? parsed.source.length : 0), depth, place);
    const inner = (child: ParsedNode | null, start = child): YamlNode =>
      this.build(child, start?.range ? this.placeAt(start.range[0]) : place, depth + 1);
    const node: YamlNode = isScalar(parsed)
      ? scalarOf(parsed, place)
      : isMap(parsed)
        ? this.mapOf(
            parsed.items.map(({ key, value }) => [inner(key), inner(value, key)]),
            place,
          )
        : { kind: 'list', items: parsed.items.map((item) => inner(item)), place };
    if (parsed.anchor !== undefined)
      this.anchors.set(parsed.anchor, { node, size: this.size - sizeBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private grow(size: number, depth: number, place: string): void {
    this.size += size;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > LIMITS.depth) throw new Refusal(place, TOO_DEEP);
    if (this.size > LIMITS.yamlBytes)
      throw new Refusal(
        place,
        'With its aliases written out, the file would be too large. Use fewer of them.',
      );
  }

  private mapOf(pairs: readonly (readonly [YamlNode, YamlNode])[], place: string): YamlNode {
    const merged: (readonly [string, YamlNode])[] = [];
    const own = new Map<string, YamlNode>();
    for (const [key, value] of pairs) {
      if (!('written' in key)) throw new Refusal(key.place, 'A key must be plain text. Put it in quotes.');
      if (key.written === '<<') {
        for (const other of value.kind === 'list' ? value.items : [value]) {
          if (other.kind !== 'map')
            throw new Refusal(key.place, '"<<" needs the alias of a map. Give it one.');
          for (const entry of other.entries) merged.push(entry);
        }
        continue;
      }
      const earlier = own.get(key.written);
      if (earlier !== undefined) {
        const message = `${quote(key.written)} is also at ${earlier.place}, and only the last counts. Rename or remove one.`;
        this.problems.warn('repeated-key', key.place, message);
      }
      own.set(key.written, value);
    }
    for (const [key, value] of merged) if (!own.has(key)) own.set(key, value);
    return { kind: 'map', entries: own, place };
  }
}

/** CloudDQ's YAML reader takes `y`, `n` and `1e3` for text, whatever YAML 1.1 says. */
function scalarOf({ value, source: written }: Scalar.Parsed, place: string): YamlNode {
  const scalar = (kind: 'text' | 'number' | 'boolean' | 'null', text: string): YamlNode => ({
    kind,
    text,
    written,
    place,
  });
  if (value === null) return scalar('null', 'None');
  if (typeof value === 'boolean' && written.length > 1) return scalar('boolean', value ? 'True' : 'False');
  if (typeof value === 'bigint') return scalar('number', String(value));
  if (typeof value === 'number' && Number.isFinite(value) && written.includes('.'))
    return scalar('number', String(value).replace(/^-?\d+$/, '$&.0'));
  return scalar('text', written);
}
