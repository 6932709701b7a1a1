import { sparingTags } from '../../checks/check-traits.js';
import { isTableLogic } from '../../checks/whole-table.js';
import type { Check } from '../../model/check.js';
import type { Condition, Rule } from '../../model/rule-set.js';
import { checkUses } from '../../model/rule-uses.js';
import type { Dialect } from '../../sql/dialect.js';
import { type BoundRules, columnOf } from '../bound-rules.js';
import { type TableTrial, trialIndex } from '../table-trials.js';
import { checkSql, type Subject } from './check-sql.js';
import { columnsJudged } from './columns-read.js';
import { mayCompose } from './may-compose.js';
import {
  blank,
  emptied,
  FAILED,
  failing,
  held,
  PASSED,
  raw,
  RECORDS,
  SKIPPED,
  value,
  verdict,
} from './names.js';
import { type InputShape, storedNames } from './records-sql.js';
import { failsAny } from './verdict-queries.js';
import { inTurn } from './sure-sql.js';

/** A column of one of the query's layers. Each layer uses only those before it, so shared parts stand once. */
interface Term {
  readonly name: string;
  readonly layer: number;
}

/** One query, in one scan, for the verdict of every rule on every record. It mirrors `judgeRules`. */
export function rulesQuery(
  bound: BoundRules,
  trials: readonly TableTrial[],
  shape: InputShape,
  dialect: Dialect,
): string {
  const compiler = new RuleCompiler(bound, trials, shape.hasKinds, dialect);
  const verdicts = bound.rules.map((rule, index) => `${compiler.rule(rule, index)} AS ${verdict(index)}`);
  const flags = trials.map((_, trial) => `, f${trial}.__record IS NULL AS ${held(trial)}`).join('');
  const joins = trials
    .map((_, trial) => `\n  LEFT JOIN ${failing(trial)} f${trial} ON f${trial}.__record = r.__record`)
    .join('');
  const layers = compiler.layers.map(
    (terms, layer) => `layer${layer + 1} AS (SELECT *,\n  ${terms.join(',\n  ')}\n  FROM layer${layer})`,
  );
  const kept = [
    '__record',
    '__line',
    '__fault',
    ...storedNames(shape),
    ...trials.map((_, trial) => held(trial)),
  ];
  const judged = [
    `WITH ${[`layer0 AS (SELECT r.*${flags} FROM ${RECORDS} r${joins})`, ...layers].join(',\n')}`,
    `SELECT ${[kept.join(', '), ...verdicts].join(',\n  ')}`,
    `FROM layer${layers.length}`,
  ].join('\n');
  if (!dialect.isRemote) return `SELECT *, 1 AS __count FROM (${judged}) judged`;
  // Records with no finding and no doubt are only counted, so what is kept is small.
  const rules = [...bound.rules.keys()];
  const items = [
    ...kept.map((name) => `CASE WHEN is_notable THEN ${name} END AS ${name}`),
    ...rules.map(verdict),
  ];
  const marked = `SELECT *, ${failsAny(rules)} IS NOT FALSE AS is_notable FROM (${judged})`;
  return `SELECT ${items.join(',\n  ')}, count(*) AS __count\nFROM (${marked})\nGROUP BY ALL`;
}

class RuleCompiler {
  readonly layers: string[][] = [];
  private readonly terms = new Map<string, Term>();
  private readonly conditions = new Map<Condition, Term>();

  constructor(
    private readonly bound: BoundRules,
    private readonly trials: readonly TableTrial[],
    private readonly hasKinds: boolean,
    private readonly dialect: Dialect,
  ) {}

  rule(rule: Rule, index: number): string {
    const { condition, attribute, checks, blanks } = rule;
    const uncomposed = (this.dialect.composed ? [] : columnsJudged(this.bound, checkUses([rule]))).map(
      (column) => this.term(mayCompose(raw(column), this.dialect), 1).name,
    );
    const spared = checks.map(({ logic }) => {
      const columns =
        blanks === 'skip'
          ? sparingTags(logic).flatMap((tag) => columnOf(this.bound, tag ?? attribute) ?? [])
          : [];
      return columns.length === 0 ? undefined : columns.map(blank).join(' AND ');
    });
    const gate = condition === null ? undefined : this.condition(condition).name;
    const cases = [
      `WHEN __fault IS NOT NULL THEN ${SKIPPED}`,
      this.bound.ruleIds !== null && `WHEN substr(__scope, ${index + 1}, 1) = '0' THEN ${SKIPPED}`,
      uncomposed.length > 0 && `WHEN ${uncomposed.join(' OR ')} THEN NULL`,
      gate !== undefined && `WHEN ${gate} IS NULL THEN NULL WHEN NOT ${gate} THEN ${SKIPPED}`,
      !spared.includes(undefined) && `WHEN ${[...new Set(spared)].join(' AND ')} THEN ${SKIPPED}`,
      ...checks.map((check, at) => {
        // Of the checks that judge a blank when others skip it, only a formula can tell a space from nothing.
        const keepsBlanks = blanks === 'keep' || (blanks === 'skip' && check.logic.kind === 'formula');
        const { name } = this.check(check, attribute, keepsBlanks);
        const judged = spared[at] === undefined ? '' : `NOT (${spared[at]}) AND `;
        return `WHEN ${judged}${name} IS NULL THEN NULL WHEN ${judged}NOT ${name} THEN ${FAILED}`;
      }),
    ];
    return `CAST(CASE ${cases.filter(Boolean).join(' ')} ELSE ${PASSED} END AS TINYINT)`;
  }

  private check(check: Check, attribute: string | null, keepsBlanks: boolean): Term {
    const { bound, dialect, hasKinds } = this;
    const column = columnOf(bound, attribute);
    if (isTableLogic(check.logic)) return { name: held(trialIndex(this.trials, check, column)), layer: 0 };
    const read = (at: number | undefined): Pick<Subject, 'value' | 'blank'> =>
      at === undefined
        ? { value: "''", blank: 'TRUE' }
        : { value: (keepsBlanks ? value : emptied)(at), blank: blank(at) };
    const other: Subject['other'] = (tag) => read(columnOf(bound, tag));
    return this.term(
      checkSql(check.logic, { ...read(column), other, hasKinds, dialect, clock: bound.clock }),
      1,
    );
  }

  private condition(condition: Condition): Term {
    const term = this.conditions.get(condition) ?? this.compile(condition);
    this.conditions.set(condition, term);
    return term;
  }

  private compile(condition: Condition): Term {
    if (condition.kind === 'check') return this.check(condition.check, condition.attribute, false);
    const parts = (condition.kind === 'not' ? [condition.part] : condition.parts).map((part) =>
      this.condition(part),
    );
    const layer = 1 + Math.max(...parts.map((part) => part.layer));
    if (condition.kind === 'not') return this.term(`NOT ${parts[0].name}`, layer);
    if (parts.length === 1) return parts[0];
    const names = parts.map(({ name }) => name);
    return this.term(inTurn(condition.kind, names), layer);
  }

  private term(sql: string, layer: number): Term {
    let term = this.terms.get(sql);
    if (term === undefined) {
      term = { name: `__term${this.terms.size}`, layer };
      this.terms.set(sql, term);
      (this.layers[layer - 1] ??= []).push(`${sql} AS ${term.name}`);
    }
    return term;
  }
}
