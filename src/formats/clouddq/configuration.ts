import { isUtf8 } from 'node:buffer';
import { LIMITS, MIB } from '../../model/limits.js';
import { quote, quoteAll } from '../../model/names.js';
import { ByteWindow } from '../../sources/byte-window.js';
import { fileChunks } from '../../sources/read-file.js';
import type { Problems } from '../problems.js';
import type { ConfigFile } from './config-files.js';
import { Fields } from './fields.js';
import { pythonJson } from './python-text.js';
import { parseYaml, type YamlNode } from './yaml-tree.js';

export const NOUNS = {
  entities: 'entity',
  row_filters: 'row filter',
  reference_columns: 'set of reference columns',
  rules: 'rule',
  rule_bindings: 'binding',
} as const;

export type Section = keyof typeof NOUNS;

const SECTIONS = Object.keys(NOUNS) as Section[];
const URI_DEFAULTS = ['projects', 'locations', 'lakes', 'zones', 'entities', 'datasets', 'tables'];

/** What all the files define together. */
export class Configuration {
  /** By id, in upper case. */
  readonly sections = Object.fromEntries(SECTIONS.map((name) => [name, new Map()])) as Readonly<
    Record<Section, Map<string, Fields>>
  >;
  dimensions: readonly string[] = [];
  /** By scheme, then by key. */
  readonly uriDefaults = new Map<string, Map<string, string>>();

  constructor(private readonly problems: Problems) {}

  async read(source: ConfigFile, shownAs: string): Promise<void> {
    const text = await readText(source, shownAs, this.problems);
    const root = parseYaml(text, shownAs, this.problems);
    if (root === undefined || root.kind === 'null') return;
    const file = new Fields(root, 'The file', this.problems);
    file.warnOfMisspelt([...SECTIONS, 'rule_dimensions', 'metadata_registry_defaults']);
    for (const section of SECTIONS) {
      const node = file.entries.get(section);
      if (node !== undefined) this.addSection(section, node);
    }
    this.addDimensions(file);
    this.addDefaults(file.inner('metadata_registry_defaults'));
  }

  private addSection(section: Section, node: YamlNode): void {
    const known = this.sections[section];
    for (const [written, body] of new Fields(node, section, this.problems).entries) {
      const id = written.toUpperCase();
      const earlier = known.get(id);
      if (earlier === undefined)
        known.set(id, new Fields(body, `The ${NOUNS[section]} ${quote(id)}`, this.problems));
      else if (pythonJson(earlier.node) !== pythonJson(body))
        earlier.fault(
          'duplicate-id',
          body,
          `is defined differently at ${earlier.node.place}. Rename or remove one.`,
        );
    }
  }

  private addDimensions(file: Fields): void {
    const names = file.texts('rule_dimensions');
    if (names.length === 0) return;
    const dimensions = [...new Set(names.map(({ text }) => text.toUpperCase()))].sort();
    if (this.dimensions.length === 0) this.dimensions = dimensions;
    else if (dimensions.join('\n') !== this.dimensions.join('\n')) {
      const problem = `lists other rule_dimensions than an earlier file (${quoteAll(this.dimensions)}). Keep one list.`;
      file.fault('duplicate-id', names[0], problem);
    }
  }

  private addDefaults(schemes: Fields): void {
    for (const [scheme, node] of schemes.entries) {
      if (!/^(dataplex|bigquery)$/i.test(scheme)) {
        schemes.fault('bad-uri', node, `has the scheme ${quote(scheme)}. Use dataplex or bigquery.`);
        continue;
      }
      const fields = schemes.inner(scheme);
      const defaults = this.uriDefaults.get(scheme.toLowerCase()) ?? new Map<string, string>();
      this.uriDefaults.set(scheme.toLowerCase(), defaults);
      for (const [key, value] of fields.entries) {
        const { text } = fields.required(key);
        if (!URI_DEFAULTS.includes(key)) {
          const message = `The default ${quote(key)} is ignored. The parts of a URI are ${URI_DEFAULTS.join(', ')}.`;
          this.problems.warn('unknown-key', value.place, message);
        } else if ((defaults.get(key) ?? text) !== text)
          fields.fault(
            'duplicate-id',
            value,
            `has another default for ${key} than an earlier file. Keep one.`,
          );
        else defaults.set(key, text);
      }
    }
  }
}

async function readText({ path, opened }: ConfigFile, shownAs: string, problems: Problems): Promise<string> {
  const chunks = fileChunks(path);
  const window = opened ?? new ByteWindow(chunks);
  await window.fill(LIMITS.yamlBytes + 1).finally(() => chunks.return(undefined));
  const { bytes } = window;
  if (bytes.length > LIMITS.yamlBytes)
    problems.fault('bad-yaml', shownAs, `The file is larger than ${LIMITS.yamlBytes / MIB} MiB. Split it.`);
  else if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le', 2);
  else if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  else problems.fault('bad-yaml', shownAs, 'The file is not in the encoding UTF-8. Save it as UTF-8.');
  return '';
}
