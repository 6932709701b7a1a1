import { otherTags } from '../checks/check-traits.js';
import type { BoundRules } from '../engines/bound-rules.js';
import { type Clock, readClock } from '../model/clock.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import { columnOfTag, tagsOf } from '../model/expression.js';
import { counted, didYouMean, nameKey, nearestName, quote, quoteAll } from '../model/names.js';
import type { Rule, RuleSet } from '../model/rule-set.js';
import { checkUses } from '../model/rule-uses.js';
import { columnFinder, columnPosition } from '../tables/header.js';
import type { CheckerOptions } from './options.js';
import { selectRules } from './select-rules.js';

/** A column that the run cannot do without. */
interface Need {
  readonly column: string;
  /** Who needs it: `the attribute "a1"`. */
  readonly user: string;
  /** The option that names a column for it, up to the column: `--map a1=`. */
  readonly option: string;
}

/** Ties the selected rules to the columns of each input. */
export class Binder {
  readonly rules: readonly Rule[];
  readonly warnings: readonly Diagnostic[];
  /** The column named for each tag, by its `nameKey`. */
  private readonly named = new Map<string, string>();
  private readonly needs: Need[];
  private readonly clock: Clock;

  constructor(
    private readonly ruleSet: RuleSet,
    private readonly options: CheckerOptions,
  ) {
    this.rules = selectRules(ruleSet, options.only);
    this.clock = readClock(options.now);
    const map = Object.entries(options.map ?? {});
    const mapped = new Set(map.map(([tag]) => nameKey(tag)));
    const shown = messageTags(this.rules);
    const needed = distinct([...judgedTags(this.rules), ...shown.filter((tag) => mapped.has(nameKey(tag)))]);
    for (const tag of [...shown, ...needed]) this.named.set(nameKey(tag), columnOfTag(tag));
    for (const { tag, column } of ruleSet.attributes) this.named.set(nameKey(tag), column);
    for (const [tag, column] of map) this.named.set(nameKey(tag), column);
    const { keys = [], ruleIdsColumn } = options;
    this.needs = [
      ...needed.map((tag) => ({
        column: this.named.get(nameKey(tag)) ?? tag,
        user: `the attribute ${quote(tag)}`,
        option: `--map ${tag}=`,
      })),
      ...keys.map((column) => ({ column, user: 'the key', option: '--key ' })),
      ...(ruleIdsColumn === undefined
        ? []
        : [{ column: ruleIdsColumn, user: 'the rule ids', option: '--rule-ids-column ' }]),
    ];
    this.warnings = warnOfUnknownTags(ruleSet, Object.keys(options.map ?? {}));
  }

  get wanted(): string[] {
    return [...new Set(this.needs.map(({ column }) => column))];
  }

  bind(input: string | null, columns: readonly string[]): BoundRules {
    const find = columnFinder(columns);
    const faults = this.needs.flatMap((need) => faultOf(need, find(need.column), columns));
    if (faults.length > 0) {
      const problem = `${input ?? 'The record'} does not fit the rules. Its columns are ${quoteAll(columns)}.${delimiterHint(columns, this.wanted)}`;
      throw new EdqCheckError('unbound-attributes', problem, faults);
    }
    const { ruleSet, options } = this;
    const attributes = [...this.named].filter(([, column]) => find(column).length === 1);
    const known = [...ruleSet.rules.map(({ id }) => id), ...ruleSet.disabledIds];
    return {
      input,
      rules: this.rules,
      columns,
      attributes: new Map(attributes.map(([tag, column]) => [tag, find(column)[0]])),
      keys: [...new Set(options.keys)].map((name) => ({ name, column: find(name)[0] })),
      ruleIds: options.ruleIdsColumn === undefined ? null : { column: find(options.ruleIdsColumn)[0], known },
      trim: ruleSet.trim,
      clock: this.clock,
      nulls: (options.nulls ?? []).map((word) => word.normalize('NFC')),
    };
  }
}

function faultOf(
  { column, user, option }: Need,
  found: readonly number[],
  columns: readonly string[],
): Diagnostic[] {
  if (found.length === 1) return [];
  const usage = (name: string): string => option + (/^[\w-]+$/.test(name) ? name : `"${name}"`);
  if (found.length > 1) {
    const choices = found.map((index) => usage(`#${index + 1}`)).join(' or ');
    const message = `${counted(found.length, 'column')} could be ${quote(column)}, for ${user}. Choose one by its position: ${choices}.`;
    return [{ code: 'ambiguous-column', message, place: null }];
  }
  const nearest = columnPosition(column) === undefined ? nearestName(column, columns) : undefined;
  const general =
    columns[0] === '#1'
      ? `Name its column by position, as in ${usage('#1')}.`
      : `Name its column with ${usage('COLUMN')}.`;
  const advice = nearest === undefined ? general : `If it is ${quote(nearest)}, use ${usage(nearest)}.`;
  return [
    {
      code: 'missing-column',
      message: `There is no column ${quote(column)} for ${user}. ${advice}`,
      place: null,
    },
  ];
}

/** A lone column whose name holds the wanted ones was split by a delimiter that is not detected. */
function delimiterHint(columns: readonly string[], wanted: readonly string[]): string {
  if (columns.length !== 1) return '';
  const delimiter = [...':~^ '].find((character) => {
    const parts = columns[0].split(character);
    return parts.length > 1 && wanted.some((name) => columnFinder(parts)(name).length > 0);
  });
  return delimiter === undefined ? '' : ` If that is several columns, add --delimiter "${delimiter}".`;
}

function judgedTags(rules: readonly Rule[]): string[] {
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

function warnOfUnknownTags({ rules, attributes }: RuleSet, mapped: readonly string[]): Diagnostic[] {
  const tags = distinct([...judgedTags(rules), ...messageTags(rules), ...attributes.map(({ tag }) => tag)]);
  const scripts = checkUses(rules).flatMap(({ check: { logic } }) =>
    logic.kind === 'script' ? nameKey(logic.source) : [],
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
