import { otherTags } from '../../language/checks/check-types.js';
import { type FailingRecords, type Portion, SAMPLES_PER_RULE } from '../../model/events.js';
import type { Finding } from '../../model/finding.js';
import { nameKey, shorten } from '../../model/names.js';
import { checkUses, type Rule } from '../../model/rule-set.js';
import type { OutputContext } from '../output.js';
import { CommonValues, ownCopy, VALUE_CHARACTERS } from './common-values.js';

export const MOST_RULES = 300;
export const MOST_COLUMNS = 5;

export interface Sample {
  readonly input: string | null;
  readonly line: number | null;
  readonly record: number | null;
  readonly message: string;
  /** The name of the cell that failed. */
  readonly failing: string | null;
  /** A few cells by the names of their columns, the most telling first. */
  readonly cells: ReadonlyMap<string, string>;
  /** How many columns the record has, where that is known. */
  readonly width: number;
}

interface RuleSamples {
  readonly values: CommonValues;
  readonly samples: Sample[];
}

/** What the page shows of the findings, gathered as they stream past. */
export class FindingSampler {
  readonly byRule = new Map<string, RuleSamples>();

  constructor(private readonly context: OutputContext) {}

  add({ findings, records }: Portion): void {
    for (const finding of findings) {
      let gathered = this.byRule.get(finding.ruleId);
      if (gathered === undefined) {
        if (this.byRule.size === MOST_RULES) continue;
        this.byRule.set(finding.ruleId, (gathered = { values: new CommonValues(), samples: [] }));
      }
      if (finding.value !== null) gathered.values.add(finding.value);
      if (gathered.samples.length < SAMPLES_PER_RULE) {
        const rule = this.context.rules.find(({ id }) => id === finding.ruleId);
        gathered.samples.push(sampleOf(finding, records, this.columnsRead(rule)));
      }
    }
  }

  private columnsRead(rule: Rule | undefined): Set<string> {
    const uses = checkUses(rule === undefined ? [] : [rule]);
    const tags = uses.flatMap(({ attribute, check }) => [attribute, ...otherTags(check.logic)]);
    return new Set(tags.flatMap((tag) => (tag === null ? [] : nameKey(this.context.columnFor(tag)))));
  }
}

/** Keeps the failing cell, the keys, the columns that the rule reads, and then the first columns. */
export function sampleOf(finding: Finding, records?: FailingRecords, read?: ReadonlySet<string>): Sample {
  const { input, line, record, value, key } = finding;
  const row = (record === null ? undefined : records?.cells.get(record)) ?? [];
  const all = row.map((cell, index) => [records?.columns[index] ?? '', cell] as const);
  const failing = value === null ? null : keep(finding.column ?? finding.attribute ?? 'Value');
  const cells = new Map(failing === null ? [] : [[failing, keep(value ?? '')]]);
  for (const [name, cell] of [
    ...Object.entries(key ?? {}),
    ...all.filter(([name]) => read?.has(nameKey(name))),
    ...all,
  ]) {
    if (cells.size === MOST_COLUMNS) break;
    if (!cells.has(keep(name))) cells.set(keep(name), keep(cell));
  }
  const message = ownCopy(shorten(finding.message, 300));
  return { input, line, record, message, failing, cells, width: row.length };
}

function keep(text: string): string {
  return ownCopy(shorten(text, VALUE_CHARACTERS));
}
