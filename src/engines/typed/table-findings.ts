import { FAULT, LINE, raw, RECORD } from '../../backends/backend.js';
import { allRows, type Connection, type SqlRow } from '../../backends/connection.js';
import { EdqCheckError } from '../../model/error.js';
import { EXAMPLES_PER_RULE } from '../../model/events.js';
import { type Finding, STRUCTURE_FINDING } from '../../model/finding.js';
import { quote } from '../../model/names.js';
import type { RuleResult } from '../../model/rule-result.js';
import type { Rule } from '../../model/rule-set.js';
import type { Key } from '../column-needs.js';
import { misfit } from './typed-query.js';
import type { TypedTable } from './typed-table.js';
import { TYPE_WORDS } from './value-forms.js';

/** How one rule fared, and where its findings are. */
export interface StepResult {
  readonly result: RuleResult;
  readonly table: TypedTable;
  /** A query for the numbers of the records that failed or, with no `column`, for the rows returned, as JSON. */
  readonly failures: string;
  readonly column: number | undefined;
  readonly keys: readonly number[];
}

/** A selected rule that judged the table. */
export interface JudgedRule extends StepResult {
  readonly rule: Rule;
  readonly invalidates: boolean;
  readonly towardLimit: boolean;
}

export interface FoundRecord {
  readonly finding: Finding;
  /** Only when asked for, and only for a record that can be read. */
  readonly cells?: string[];
}

/** One way in which a record can fail. With no rule it is the file's fault: in a column, or in the whole record. */
interface Cause {
  readonly query: string;
  readonly column?: number;
  readonly judged?: JudgedRule;
}

/** What the steps found in one table, read back from the back end. */
export class TableFindings {
  private readonly causes: readonly Cause[];
  private readonly failures: string;

  constructor(
    private readonly connection: Connection,
    private readonly table: TypedTable,
    /** In the order of the rules. */
    private readonly rules: readonly JudgedRule[],
    /** These stand in for the keys that the rules name. */
    private readonly keys: readonly Key[] | undefined,
  ) {
    const where = (condition: string): string => `SELECT ${RECORD} FROM ${table.name} WHERE ${condition}`;
    this.failures = `${table.name}_failures`;
    this.causes = [
      { query: where(`${FAULT} IS NOT NULL`) },
      ...table.columns.flatMap((_, column) => {
        const condition = misfit(table, column, connection.dialect);
        return condition === undefined ? [] : [{ query: where(condition), column }];
      }),
      ...rules.flatMap((judged) =>
        judged.column === undefined || judged.result.failed === 0
          ? []
          : [{ query: judged.failures, column: judged.column, judged }],
      ),
    ];
  }

  /** Comes before anything else. `unreadable` counts findings; the others count records. */
  async count(): Promise<{ invalid: number; invalidTowardLimit: number; unreadable: number }> {
    const { connection, failures } = this;
    const parts = this.causes.map(
      ({ query }, cause) => `SELECT ${RECORD}, ${cause} AS cause FROM (${query}) AS failed`,
    );
    await connection.execute(connection.dialect.defineTable(failures, unionOf(parts)));
    const records = (counts: (judged: JudgedRule) => boolean): string =>
      `count(DISTINCT CASE WHEN ${this.causedBy(counts)} THEN ${RECORD} END)`;
    const measures = [
      `${records(({ invalidates }) => invalidates)} AS invalid`,
      `${records(({ towardLimit }) => towardLimit)} AS invalidTowardLimit`,
      `count(CASE WHEN ${this.causedBy(() => false)} THEN 1 END) AS unreadable`,
    ];
    const [row] = await allRows(connection, `SELECT ${measures.join(', ')} FROM ${failures}`);
    const [invalid, invalidTowardLimit, unreadable] = row.map(Number);
    return { invalid, invalidTowardLimit, unreadable };
  }

  /** In order of record and then of rule, with the rows of statements last. `most` limits those of each rule. */
  async *findings(most: number | undefined, withCells: boolean): AsyncGenerator<FoundRecord[]> {
    const { connection, table, causes } = this;
    const own = causes.flatMap(({ column, judged }) =>
      [column ?? [], this.keysFor(judged).map((key) => key.column)].flat(),
    );
    const shown = withCells ? [...table.columns.keys()] : [...new Set(own)];
    const cells = shown.map(raw);
    const positions = new Map(shown.map((column, position) => [column, position]));
    const ranked = `SELECT *, row_number() OVER (PARTITION BY cause ORDER BY ${RECORD}) AS nth FROM ${this.failures}`;
    const failures =
      most === undefined ? this.failures : `(SELECT * FROM (${ranked}) AS ranked WHERE nth <= ${most})`;
    const query =
      `SELECT cause, ${[RECORD, LINE, FAULT, ...cells].join(', ')} FROM ${failures} AS failures ` +
      `JOIN ${table.name} USING (${RECORD}) ORDER BY ${RECORD}, cause`;
    for await (const rows of connection.query(query))
      yield rows.map((row) => this.ofRecord(row, positions, withCells));
    for (const { rule, column, result, failures: returned } of this.rules) {
      if (column !== undefined || result.failed === 0) continue;
      const blank = { input: table.source.name, record: null, line: null, key: null };
      for await (const rows of connection.query(most === undefined ? returned : `${returned} LIMIT ${most}`))
        yield rows.map(([value]) => ({ finding: findingOf(blank, rule, null, String(value)) }));
    }
  }

  /** True for a record of the table that has any finding. */
  get fails(): string {
    return `${RECORD} IN (SELECT ${RECORD} FROM ${this.failures})`;
  }

  /** A query for the numbers of the invalid records. */
  get invalid(): string {
    return `SELECT ${RECORD} FROM ${this.failures} WHERE ${this.causedBy(({ invalidates }) => invalidates)}`;
  }

  /** A fault of the file's always counts. */
  private causedBy(counts: (judged: JudgedRule) => boolean): string {
    const causes = this.causes.flatMap(({ judged }, cause) =>
      judged === undefined || counts(judged) ? cause : [],
    );
    return `cause IN (${causes.join(', ')})`;
  }

  private keysFor(judged: JudgedRule | undefined): readonly Key[] {
    return (
      this.keys ?? judged?.keys.map((column) => ({ name: this.table.columns[column].name, column })) ?? []
    );
  }

  private ofRecord(
    [cause, record, line, fault, ...values]: SqlRow,
    positions: ReadonlyMap<number, number>,
    withCells: boolean,
  ): FoundRecord {
    const { column, judged } = this.causes[Number(cause)];
    const cell = (index: number): string => String(values[positions.get(index) ?? -1] ?? '');
    const keys = fault === null ? this.keysFor(judged) : [];
    const place = {
      input: this.table.source.name,
      record: Number(record),
      line: line === null ? null : Number(line),
      key: keys.length === 0 ? null : Object.fromEntries(keys.map((key) => [key.name, cell(key.column)])),
    };
    if (column === undefined) return { finding: findingOf(place, String(fault), null, null) };
    const { name, declared = 'text' } = this.table.columns[column];
    const reason =
      judged?.rule ??
      `The column ${quote(name)} is declared to hold ${declared === 'nested' ? 'a JSON list or object' : TYPE_WORDS[declared]}, ` +
        'and this value is not one. Rules take it as null. Correct the value or the type.';
    const finding = findingOf(place, reason, name, cell(column));
    return { finding, cells: withCells ? values.map((_, index) => cell(index)) : undefined };
  }
}

/** `reason` is the rule that failed, or what is wrong with the file. */
function findingOf(
  place: Pick<Finding, 'input' | 'record' | 'line' | 'key'>,
  reason: Rule | string,
  column: string | null,
  value: string | null,
): Finding {
  const found = { ...STRUCTURE_FINDING, ...place, column, value };
  if (typeof reason === 'string') return { ...found, message: reason };
  const { id: ruleId, label, attribute, code, severity } = reason;
  const message = reason.message.map((part) => (part.kind === 'text' ? part.text : value)).join('');
  return { ...found, ruleId, label, attribute, code, severity, message };
}

/** Balanced, since a parser nests a flat chain as deep as it is long. */
function unionOf(queries: readonly string[]): string {
  if (queries.length === 1) return queries[0];
  const half = queries.length >> 1;
  return `(${unionOf(queries.slice(0, half))})\nUNION ALL\n(${unionOf(queries.slice(half))})`;
}

/** A table that is only looked up has no findings of its own, yet one with gaps would give wrong verdicts. */
export async function refuseFaultyLookup(connection: Connection, table: TypedTable): Promise<void> {
  const found = new TableFindings(connection, table, [], undefined);
  if ((await found.count()).unreadable === 0) return;
  const faults = [];
  for await (const portion of found.findings(EXAMPLES_PER_RULE, false)) {
    for (const { finding } of portion) {
      const place = `${table.source.name}:${finding.line ?? finding.record}`;
      faults.push({ code: 'unreadable-reference', place, message: finding.message });
    }
  }
  const message = `The rules look values up in ${table.source.name}, but not all of it can be read:`;
  throw new EdqCheckError('unreadable-reference', message, faults);
}
