import { otherTags } from '../language/checks/check-types.js';
import type { Sandbox } from '../language/sandbox/sandbox.js';
import { type Clock, readClock } from '../model/clock.js';
import { columnFinder, columnPosition, nameInUse } from '../model/columns.js';
import type { Diagnostic } from '../model/error.js';
import { columnOfTag, tagsOf } from '../model/expression.js';
import { didYouMean, nameKey, quote } from '../model/names.js';
import { toNfc } from '../model/nfc.js';
import type { CheckerOptions, ReadOptions } from '../model/options.js';
import { checkUses, includesName, type Rule, type RuleSet, selectRules } from '../model/rule-set.js';
import type { SourceRequest } from '../sources/source.js';
import type { BoundRules } from './bound-rules.js';
import { faultOf, headerHint, keyColumns, keyNeed, type Need, unfitColumns } from './column-needs.js';
import type { RunContext } from './program.js';

/** What the engines are given to check one input. */
export interface RecordRun extends RunContext {
  readonly binder: Binder;
  readonly sandbox: Sandbox;
}

/** Ties the selected rules to the columns of each input. */
export class Binder {
  readonly rules: readonly Rule[];
  readonly warnings: readonly Diagnostic[];
  /** The column named for each tag, by its `nameKey`. */
  private readonly named = new Map<string, string>();
  /** The tags that may name their own column instead, by their `nameKey`. */
  private readonly orTags = new Map<string, string>();
  private readonly needs: Need[];
  private readonly clock: Clock;

  constructor(
    readonly ruleSet: RuleSet,
    private readonly options: CheckerOptions & ReadOptions,
  ) {
    this.rules = selectRules(ruleSet, options.only);
    this.clock = readClock(options.now);
    const map = Object.entries(options.map ?? {}).flatMap((pair) => pairsApart(pair, knownTags(ruleSet)));
    const mapped = new Set(map.map(([tag]) => nameKey(tag)));
    const shown = messageTags(this.rules);
    const needed = distinct([...judgedTags(this.rules), ...shown.filter((tag) => mapped.has(nameKey(tag)))]);
    for (const tag of [...shown, ...needed]) this.named.set(nameKey(tag), columnOfTag(tag));
    for (const { tag, column, orTag } of ruleSet.attributes) {
      this.named.set(nameKey(tag), column);
      if (orTag && !mapped.has(nameKey(tag))) this.orTags.set(nameKey(tag), tag);
    }
    for (const [tag, column] of map) this.named.set(nameKey(tag), column);
    const { keys = [], ruleIdsColumn } = options;
    this.needs = [
      ...needed.map((tag) => ({
        column: this.named.get(nameKey(tag)) ?? tag,
        fallback: this.orTags.get(nameKey(tag)),
        user: `the attribute ${quote(tag)}`,
        option: `--map ${tag}=`,
      })),
      ...keys.map(keyNeed),
      ...(ruleIdsColumn === undefined
        ? []
        : [{ column: ruleIdsColumn, user: 'the rule ids', option: '--rule-ids-column ' }]),
    ];
    this.warnings = warnOfUnknownTags(
      ruleSet,
      map.map(([tag]) => tag),
    );
  }

  /** How a source is opened, so that its header is found by the columns that the rules need. */
  get request(): SourceRequest {
    const { needs, options, ruleSet } = this;
    return {
      ...options,
      wanted: [...new Set(needs.map(({ column }) => column))],
      fallbacks: new Map(
        needs.flatMap(({ column, fallback }) => (fallback === undefined ? [] : [[column, fallback]])),
      ),
      lowerCaseTruths: ruleSet.lowerCaseTruths,
    };
  }

  /** A position such as `#3` would tell a reader less than the tag does. */
  columnFor(tag: string): string {
    const column = this.named.get(nameKey(tag));
    return column === undefined || columnPosition(column) !== undefined ? columnOfTag(tag) : column;
  }

  /** The wanted names that none of these columns answers to. */
  missingFrom(columns: readonly string[]): string[] {
    const find = columnFinder(columns);
    const names = this.needs.map(({ column, fallback }) => nameInUse(find, column, fallback));
    return [...new Set(names)].filter(
      (name) => find(name).length === 0 && columnPosition(name) === undefined,
    );
  }

  bind(
    input: string | null,
    table: { columns: readonly string[]; headerLine?: number | null; isTyped?: boolean },
  ): BoundRules {
    const { columns, headerLine = null } = table;
    const find = columnFinder(columns);
    const faults = this.needs.flatMap((need) =>
      faultOf(need, find(nameInUse(find, need.column, need.fallback)), columns),
    );
    if (faults.length > 0) {
      const names = this.needs.flatMap(({ column, fallback }) => [column, fallback ?? column]);
      // JSON objects and Parquet name their own columns.
      const isHeaded = headerLine !== null || table.isTyped === false;
      throw unfitColumns(input, columns, faults, isHeaded ? headerHint(columns, names) : '');
    }
    const { ruleSet, options } = this;
    const attributes = [...this.named]
      .map(([tag, column]) => [tag, nameInUse(find, column, this.orTags.get(tag))])
      .filter(([, column]) => find(column).length === 1);
    const known = [...ruleSet.rules.map(({ id }) => id), ...ruleSet.disabledIds];
    return {
      input,
      rules: this.rules,
      columns,
      attributes: new Map(attributes.map(([tag, column]) => [tag, find(column)[0]])),
      keys: keyColumns(options.keys, input, columns),
      ruleIds: options.ruleIdsColumn === undefined ? null : { column: find(options.ruleIdsColumn)[0], known },
      trim: ruleSet.trim,
      clock: this.clock,
      nulls: (options.nulls ?? []).map((word) => toNfc(word)),
    };
  }
}

export function judgedTags(rules: readonly Rule[]): string[] {
  const parts = rules.flatMap(({ message }) => message);
  return [
    ...checkUses(rules).flatMap(({ attribute, check }) => [attribute, ...otherTags(check.logic)]),
    ...parts.flatMap((part) => (part.kind === 'expression' ? tagsOf(part.expression) : [])),
  ].filter((tag) => tag !== null);
}

function messageTags(rules: readonly Rule[]): string[] {
  return rules.flatMap(({ message }) =>
    message.flatMap((part) => (part.kind === 'attribute' ? part.tag : [])),
  );
}

function distinct(tags: readonly string[]): string[] {
  return [...new Map(tags.map((tag) => [nameKey(tag), tag])).values()];
}

function knownTags({ rules, attributes }: RuleSet): string[] {
  return distinct([...judgedTags(rules), ...messageTags(rules), ...attributes.map(({ tag }) => tag)]);
}

/** PowerShell turns `a=x,b=y` into `a=x b=y`. A column's name may hold `=` too, so only a known tag starts a new pair. */
function pairsApart([tag, column]: [string, string], tags: readonly string[]): [string, string][] {
  for (const { 1: next, index } of column.matchAll(/(?<=\S)\s+(?=([^=]+)=.)/g)) {
    if (!includesName(tags, next)) continue;
    const rest = column.slice(column.indexOf('=', index) + 1);
    return [[tag, column.slice(0, index)], ...pairsApart([next, rest], tags)];
  }
  return [[tag, column]];
}

function warnOfUnknownTags(ruleSet: RuleSet, mapped: readonly string[]): Diagnostic[] {
  const tags = knownTags(ruleSet);
  const scripts = checkUses(ruleSet.rules).flatMap(({ check: { logic } }) =>
    logic.kind === 'script' ? nameKey(logic.source) : logic.kind === 'sql' ? logic.names.map(nameKey) : [],
  );
  const isKnown = (key: string): boolean =>
    tags.some((tag) => nameKey(tag) === key) || scripts.some((source) => source.includes(key));
  return mapped
    .filter((tag) => !isKnown(nameKey(tag)))
    .map((tag) => ({
      code: 'unknown-attribute',
      message: `--map names the attribute ${quote(tag)}, which no enabled rule uses.${didYouMean(tag, tags)}`,
      place: null,
    }));
}
