import { type InputShape, raw } from '../../backends/backend.js';
import { checkTypeOf, skipWhenBlank } from '../../language/checks/check-types.js';
import {
  type CheckSql,
  shortCircuit,
  type Subject,
  unsure,
  UNSURE,
} from '../../language/checks/sql/sure-sql.js';
import { isTableLogic } from '../../language/checks/whole-table.js';
import type { Check } from '../../model/check.js';
import type { Dialect } from '../../model/dialect.js';
import { checkUses, type Condition, type Rule } from '../../model/rule-set.js';
import { type BoundRules, columnOf } from '../bound-rules.js';
import { type TableCheck, tableCheckIndex } from '../table-checks.js';
import { columnsJudged } from './columns-read.js';
import { blank, emptied, FAILED, failing, held, OPEN, PASSED, RECORDS, SKIPPED, value } from './names.js';
import { mayNeedNfc } from './nfc-sql.js';

/** The time and memory in which a cluster plans a query grow steeply with its layers. */
const MOST_REMOTE_LAYERS = 12;

/** A column of one of the query's layers. Each layer uses only those before it, so shared parts stand once. */
interface Term {
  readonly name: string;
  readonly layer: number;
}

/** One scan that gives every rule's verdict on every record. It mirrors `judgeRules`. */
export interface RulesSql {
  /** The end of a query, over which the verdicts can be used. */
  readonly from: string;
  readonly verdicts: readonly string[];
}

export function rulesSql(
  bound: BoundRules,
  tableChecks: readonly TableCheck[],
  shape: InputShape,
  dialect: Dialect,
): RulesSql {
  const compiler = new RuleCompiler(bound, tableChecks, shape.hasKinds, dialect);
  const verdicts = bound.rules.map((rule, index) => compiler.rule(rule, index));
  const flags = tableChecks
    .map((_, position) => `, f${position}.__record IS NULL AS ${held(position)}`)
    .join('');
  const joins = tableChecks
    .map(
      (_, position) =>
        `\n  LEFT JOIN ${failing(position)} f${position} ON f${position}.__record = r.__record`,
    )
    .join('');
  const layers = compiler.layers.map(
    (terms, layer) =>
      `layer${layer + 1} AS (SELECT ${layer === 0 ? dialect.allColumnsBehindBarrier('__record') : '*'},\n  ${terms.join(',\n  ')}\n  FROM layer${layer})`,
  );
  const all = [`layer0 AS (SELECT r.*${flags} FROM ${RECORDS} r${joins})`, ...layers].join(',\n');
  return { from: `FROM (WITH ${all}\nSELECT * FROM layer${layers.length}) layered`, verdicts };
}

class RuleCompiler {
  readonly layers: string[][] = [];
  private readonly terms = new Map<string, Term>();
  private readonly conditions = new Map<Condition, Term>();

  constructor(
    private readonly bound: BoundRules,
    private readonly tableChecks: readonly TableCheck[],
    private readonly hasKinds: boolean,
    private readonly dialect: Dialect,
  ) {}

  rule(rule: Rule, index: number): string {
    const { condition, attribute, checks, blanks } = rule;
    const uncomposed = (this.dialect.composed ? [] : columnsJudged(this.bound, checkUses([rule]))).map(
      (column) => this.term(mayNeedNfc(raw(column), this.dialect), 1).name,
    );
    const skipped = checks.map(({ logic }) => {
      const columns =
        blanks === 'skip'
          ? skipWhenBlank(logic).flatMap((tag) => columnOf(this.bound, tag ?? attribute) ?? [])
          : [];
      return columns.length === 0 ? undefined : columns.map(blank).join(' AND ');
    });
    const own = columnOf(this.bound, attribute);
    const ownBlank = own === undefined ? undefined : blank(own);
    const gate = condition === null ? undefined : this.condition(condition).name;
    const cases = [
      `WHEN __fault IS NOT NULL THEN ${SKIPPED}`,
      this.bound.ruleIds !== null && `WHEN substr(__scope, ${index + 1}, 1) = '0' THEN ${SKIPPED}`,
      uncomposed.length > 0 && `WHEN ${uncomposed.join(' OR ')} THEN ${OPEN}`,
      gate !== undefined && `WHEN ${gate} IS NULL THEN ${OPEN} WHEN NOT ${gate} THEN ${SKIPPED}`,
      !skipped.includes(undefined) && `WHEN ${[...new Set(skipped)].join(' AND ')} THEN ${SKIPPED}`,
      ...checks.map((check, at) => {
        // Of the checks that judge a blank when others skip it, only a formula can tell a space from nothing.
        const keepsBlanks = blanks === 'keep' || (blanks === 'skip' && check.logic.kind === 'formula');
        const seesNoBlank = skipped[at] !== undefined && skipped[at] === ownBlank;
        const { holds, isSure } = this.check(check, attribute, keepsBlanks || seesNoBlank);
        const judged = skipped[at] === undefined ? '' : `NOT (${skipped[at]}) AND `;
        if (isSure) return `WHEN ${judged}NOT (${holds}) THEN ${FAILED}`;
        const { name } = this.term(holds, 1);
        return `WHEN ${judged}${name} IS NULL THEN ${OPEN} WHEN ${judged}NOT ${name} THEN ${FAILED}`;
      }),
    ];
    return `CASE ${cases.filter(Boolean).join(' ')} ELSE ${PASSED} END`;
  }

  private check(check: Check, attribute: string | null, keepsBlanks: boolean): CheckSql {
    const { bound, dialect, hasKinds } = this;
    const column = columnOf(bound, attribute);
    if (isTableLogic(check.logic))
      return { holds: held(tableCheckIndex(this.tableChecks, check, column)), isSure: true };
    const read = (at: number | undefined): Pick<Subject, 'value' | 'blank'> =>
      at === undefined
        ? { value: "''", blank: 'TRUE' }
        : { value: (keepsBlanks ? value : emptied)(at), blank: blank(at) };
    const other: Subject['other'] = (tag) => read(columnOf(bound, tag));
    const subject = { ...read(column), other, hasKinds, dialect, clock: bound.clock };
    return checkTypeOf(check.logic).sql?.(check.logic, subject) ?? unsure();
  }

  private condition(condition: Condition): Term {
    const term = this.conditions.get(condition) ?? this.compile(condition);
    this.conditions.set(condition, term);
    return term;
  }

  private compile(condition: Condition): Term {
    if (condition.kind === 'check')
      return this.term(this.check(condition.check, condition.attribute, false).holds, 1);
    const parts = (condition.kind === 'not' ? [condition.part] : condition.parts).map((part) =>
      this.condition(part),
    );
    const layer = 1 + Math.max(...parts.map((part) => part.layer));
    if (this.dialect.isRemote && layer > MOST_REMOTE_LAYERS) return this.term(UNSURE, 1);
    if (condition.kind === 'not') return this.term(`NOT ${parts[0].name}`, layer);
    if (parts.length === 1) return parts[0];
    const names = parts.map(({ name }) => name);
    return this.term(shortCircuit(condition.kind, names), layer);
  }

  private term(sql: string, layer: number): Term {
    let term = this.terms.get(sql);
    if (term === undefined) {
      term = { name: `__term${this.terms.size}`, layer };
      this.terms.set(sql, term);
      (this.layers[layer - 1] ??= []).push(`${this.dialect.codegenBarrier(sql)} AS ${term.name}`);
    }
    return term;
  }
}
