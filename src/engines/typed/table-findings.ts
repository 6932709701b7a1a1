import { type Finding, STRUCTURE } from '../../model/finding.js';
import { quote } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import { allRows, type Connection, type SqlRow } from '../../backends/connection.js';
import type { StepResult } from './execution.js';
import { BYTES, cellName, FAULT, LINE, type TypedTable, RECORD } from './typed-table.js';
import { misfit } from './typed-query.js';
import { TYPE_WORDS } from './value-forms.js';

/** A selected rule that judged the table. */
export interface JudgedRule extends StepResult {
  readonly rule: Rule;
  readonly invalidates: boolean;
}

/** A key of findings: its name there, and its column. */
export type Key = readonly [name: string, column: number];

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

  /** Comes before anything else. `structural` counts findings; the others count records. */
  async count(): Promise<{ invalid: number; invalidTowardLimit: number; structural: number }> {
    const { connection, failures } = this;
    const parts = this.causes.map(
      ({ query }, cause) => `SELECT ${RECORD}, ${cause} AS cause FROM (${query}) AS failed`,
    );
    await connection.execute(connection.dialect.defineTable(failures, unionOf(parts)));
    const records = (counts: (judged: JudgedRule) => boolean): string =>
      `count(DISTINCT CASE WHEN ${this.causedBy(counts)} THEN ${RECORD} END)`;
    const measures = [
      `${records(({ invalidates }) => invalidates)} AS invalid`,
      `${records(({ invalidates, rule }) => invalidates && rule.maxFailed === null)} AS invalidTowardLimit`,
      `count(CASE WHEN ${this.causedBy(() => false)} THEN 1 END) AS structural`,
    ];
    const [row] = await allRows(connection, `SELECT ${measures.join(', ')} FROM ${failures}`);
    const [invalid, invalidTowardLimit, structural] = row.map(Number);
    return { invalid, invalidTowardLimit, structural };
  }

  /** In order of record and then of rule, with the rows of statements last. `most` limits those of each rule. */
  async *findings(most: number | undefined, withCells: boolean): AsyncGenerator<FoundRecord[]> {
    const { connection, table, causes } = this;
    const shown = new Set(
      causes.flatMap(({ column, judged }) => [column, ...this.keysFor(judged).map(([, key]) => key)]),
    );
    const cells = table.columns.map((_, column) =>
      withCells || shown.has(column) ? cellName(column) : `NULL AS n${column}`,
    );
    const ranked = `SELECT *, row_number() OVER (PARTITION BY cause ORDER BY ${RECORD}) AS nth FROM ${this.failures}`;
    const failures =
      most === undefined ? this.failures : `(SELECT * FROM (${ranked}) AS ranked WHERE nth <= ${most})`;
    const query =
      `SELECT cause, ${[RECORD, LINE, FAULT, ...cells].join(', ')} FROM ${failures} AS failures ` +
      `JOIN ${table.name} USING (${RECORD}) ORDER BY ${RECORD}, cause`;
    for await (const rows of connection.query(query)) yield rows.map((row) => this.ofRecord(row, withCells));
    for (const { rule, column, result, failures: returned } of this.rules) {
      if (column !== undefined || result.failed === 0) continue;
      const blank = { input: table.input, record: null, line: null, key: null };
      for await (const rows of connection.query(most === undefined ? returned : `${returned} LIMIT ${most}`))
        yield rows.map(([value]) => ({ finding: findingOf(blank, rule, null, String(value)) }));
    }
  }

  /** A query for the records that are valid, or those that are not. */
  records(valid: boolean): string {
    const invalid = `SELECT ${RECORD} FROM ${this.failures} WHERE ${this.causedBy(({ invalidates }) => invalidates)}`;
    return `SELECT * FROM ${this.table.name} ${valid ? 'ANTI' : 'SEMI'} JOIN (${invalid}) AS invalid USING (${RECORD})`;
  }

  /** The same records, as they are to be written. */
  async *bytes(valid: boolean): AsyncGenerator<Uint8Array> {
    const query = `SELECT ${BYTES} FROM (${this.records(valid)}) AS chosen ORDER BY ${RECORD}`;
    for await (const rows of this.connection.query(query))
      yield Buffer.concat(rows.map(([bytes]) => Buffer.from(String(bytes), 'base64')));
  }

  /** A fault of the file's always counts. */
  private causedBy(counts: (judged: JudgedRule) => boolean): string {
    const causes = this.causes.flatMap(({ judged }, cause) =>
      judged === undefined || counts(judged) ? cause : [],
    );
    return `cause IN (${causes.join(', ')})`;
  }

  private keysFor(judged: JudgedRule | undefined): readonly Key[] {
    return this.keys ?? judged?.keys.map((column) => [this.table.columns[column].name, column]) ?? [];
  }

  private ofRecord([cause, record, line, fault, ...values]: SqlRow, withCells: boolean): FoundRecord {
    const { column, judged } = this.causes[Number(cause)];
    const cell = (index: number): string => String(values[index] ?? '');
    const keys = fault === null ? this.keysFor(judged) : [];
    const place = {
      input: this.table.input,
      record: Number(record),
      line: line === null ? null : Number(line),
      key: keys.length === 0 ? null : Object.fromEntries(keys.map(([name, index]) => [name, cell(index)])),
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
  const rule = typeof reason === 'string' ? undefined : reason;
  return {
    input: place.input,
    record: place.record,
    line: place.line,
    key: place.key,
    ruleId: rule?.id ?? STRUCTURE,
    label: rule?.label ?? null,
    attribute: rule?.attribute ?? null,
    column,
    value,
    code: rule ? rule.code : STRUCTURE,
    severity: rule ? rule.severity : STRUCTURE,
    message:
      typeof reason === 'string'
        ? reason
        : reason.message.map((part) => (part.kind === 'text' ? part.text : value)).join(''),
  };
}

/** Balanced, since a parser nests a flat chain as deep as it is long. */
function unionOf(queries: readonly string[]): string {
  if (queries.length === 1) return queries[0];
  const half = queries.length >> 1;
  return `(${unionOf(queries.slice(0, half))})\nUNION ALL\n(${unionOf(queries.slice(half))})`;
}
