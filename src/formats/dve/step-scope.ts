import type { Contract } from './contract/contract.js';
import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import { originalOf, type SelectItem } from './submission-rules.js';
import type { UserSql } from '../../model/user-sql.js';
import { inspectSql, splitSelectList } from '../../backends/translate/user-sql.js';
import type { JsonNode } from './json-node.js';
import { REFERENCE_PREFIX, type ReferenceData } from './reference-data.js';

/** DVE's documentation uses these whatever the readers, so an expression with one is taken for Spark's. */
const SPARK_OPERATOR = /\bRLIKE\b|<=>/i;
/** An escape that a pattern needs, but whose backslash Spark drops as it reads the text. */
const LONE_ESCAPE = /(?<!\\)((?:\\\\)*)\\([dDsSwW.+*?()[\]{}|^$])/g;
const RLIKE_PATTERN = /(?<=\bRLIKE\s{0,9})(?:'[^']*'|"[^"]*")/gi;
const QUOTED = /'[^']*'|"[^"]*"/g;

/** A name that DVE writes into SQL may come in quotes. */
export const unquoted = (name: string): string => name.trim().replace(/^(["'`])(.*)\1$/s, '$2');

/** The entities that exist at one point among the steps, and the reading of the keys that steps share. */
export class StepScope {
  /** Every name in the SQL so far, in lower case. */
  readonly words = new Set<string>();
  private readonly entities: Set<string>;

  constructor(
    readonly contract: Contract,
    private readonly references: ReferenceData,
    /** False once a fault has hidden which entities there are, so that each use of one would be reported too. */
    public isWhole: boolean,
  ) {
    this.entities = new Set(contract.datasets.flatMap(({ name }) => [name, originalOf(name)]));
  }

  /** An entity that is read. */
  entity(node: JsonNode): string {
    const name = node.required('the name of an entity').text();
    if (name !== undefined) this.read(name, node);
    return name ?? '';
  }

  /** An entity that is made, replaced or removed. */
  change(name: string, node: JsonNode, exists: boolean): void {
    if (name.startsWith(REFERENCE_PREFIX)) {
      const message = `Reference data such as ${quote(name)} cannot be changed. Work on a copy, made with new_entity_name.`;
      node.fault('read-only', message);
    } else if (exists) this.entities.add(name);
    else this.entities.delete(name);
  }

  async sql(node: JsonNode, text = node.required('an SQL expression').text()): Promise<UserSql> {
    const isSpark = SPARK_OPERATOR.test(text?.replace(QUOTED, ' ') ?? '');
    const language = isSpark ? 'spark' : this.contract.language;
    const sql = {
      text: this.withPatterns(text ?? '', node),
      language,
      hasAddedFunctions: true,
      place: node.place,
    };
    if (text === undefined) return sql;
    const [, unknown] = /\{\{\s*(\w+)\s*\}\}/.exec(text) ?? [];
    const { fault, tables, names } = await inspectSql(sql);
    if (unknown !== undefined) {
      const message = `The SQL uses {{${unknown}}}, which has no value. Add it to the parameters, or add --param ${unknown}=VALUE`;
      node.fault('missing-parameter', message);
    } else if (text.trim() === '') node.fault('faulty-sql', 'This is empty. Give an SQL expression.');
    else if (fault !== undefined) node.fault('faulty-sql', fault);
    else for (const path of tables) this.read(path.join('.'), node);
    for (const name of names) this.words.add(nameKey(name));
    return sql;
  }

  /** An object of expressions and their names, a list of expressions, or one text with commas. */
  async selectList(node: JsonNode): Promise<SelectItem[]> {
    node.required('the columns, as in {"expression": "name"}');
    const items: SelectItem[] = [];
    for (const [text, alias] of node.isObject ? node.entries() : [])
      items.push({
        sql: await this.sql(alias, text),
        alias: unquoted(alias.required('a name for the column').text() ?? ''),
      });
    for (const item of node.isObject ? [] : node.oneOrMore().filter(({ value }) => value !== '')) {
      const list = await this.sql(item);
      const parts = await splitSelectList(list);
      if (typeof parts === 'string') item.fault('faulty-sql', parts);
      else
        items.push(
          ...parts.map(({ text, alias, column }) => ({ sql: { ...list, text }, alias: alias ?? column })),
        );
    }
    return items;
  }

  /** DVE's documentation writes `RLIKE '^\d+$'`. Where the readers are Spark's, the meaning must stay Spark's. */
  private withPatterns(text: string, node: JsonNode): string {
    const mended = text.replace(RLIKE_PATTERN, (pattern) => pattern.replace(LONE_ESCAPE, '$1\\\\$2'));
    if (this.contract.language !== 'spark') return mended;
    if (mended !== text)
      node.warn(
        'lost-backslash',
        "Spark drops a single backslash, so that '\\d' is the letter d. Put r before the pattern's opening quote.",
      );
    return text;
  }

  private read(name: string, node: JsonNode): void {
    if (this.references.entities.includes(name)) return this.references.use(name);
    if (this.entities.has(name) || !this.isWhole) return;
    const known = [...this.entities, ...this.references.entities];
    const advice = didYouMean(name, known) || ` There are ${quoteAll(known)}.`;
    node.fault('unknown-entity', `There is no entity ${quote(name)} at this point.${advice}`);
  }
}
