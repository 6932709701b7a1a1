import { allRows, type Connection, SqlError, type SqlRow } from '../../backends/connection.js';
import { plainReason } from '../../backends/plain-reason.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';
import type { TypedTable } from './typed-table.js';

/** Whose SQL it is, for when it fails. `title` starts a sentence. */
export interface Author {
  readonly title: string;
  readonly place: string;
}

export const ruleAuthor = (ruleId: string, place: string): Author => ({
  title: `The rule "${ruleId}"`,
  place,
});

interface SqlOverTables {
  readonly sql: string;
  readonly reads: readonly { readonly table: TypedTable }[];
}

/** Gathers the faults of the steps, so that all can be reported together. */
class Faults {
  readonly all: Diagnostic[] = [];

  /** Undefined when the work fails through a fault of its author's. */
  async blaming<Result>(
    { title, place }: Author,
    work: () => Result | Promise<Result>,
    translated?: SqlOverTables,
  ): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      const isOurs = error instanceof EdqCheckError && ['faulty-sql', 'missing-column'].includes(error.code);
      if (!isOurs && !(error instanceof SqlError)) throw error;
      const reason = isOurs ? error.message.replace(`${place}: `, '') : explain(error.message, translated);
      this.all.push({
        code: isOurs ? error.code : 'faulty-sql',
        place,
        message: `${title} cannot run. ${reason}`,
      });
      return undefined;
    }
  }
}

function explain(message: string, translated: SqlOverTables | undefined): string {
  const reason = plainReason(message);
  const tables = new Set(/VARCHAR|STRING/i.test(message) ? translated?.reads.map(({ table }) => table) : []);
  const hints = [...tables].flatMap(({ source: { name: input }, columns }) =>
    columns.flatMap(({ name, oddValue }) =>
      oddValue && translated?.sql.toLowerCase().includes(name.toLowerCase())
        ? ` The column ${quote(name)} is read as text, because ${input}${oddValue.line === null ? '' : `:${oddValue.line}`} ` +
          `holds ${quote(oddValue.text)}. Declare its type to have such values reported.`
        : [],
    ),
  );
  return reason + hints.join('');
}

/** One pass through the steps. */
export class Execution {
  readonly warnings: Diagnostic[] = [];

  readonly faults = new Faults();

  constructor(readonly connection: Connection) {}

  /** Executes the statements, of which the last is a query for one row. */
  async rowOf(statements: readonly string[]): Promise<SqlRow> {
    await this.connection.execute(statements.slice(0, -1));
    return (await allRows(this.connection, statements[statements.length - 1]))[0];
  }

  /** When one scan for several rules has failed, tries each alone to find which are to blame. `beside` is what else the scan selected. */
  async blameEach(
    error: unknown,
    from: string,
    beside: string,
    rules: readonly (Partial<SqlOverTables> & { author: Author; sql: string; verdict: string })[],
  ): Promise<void> {
    if (!(error instanceof SqlError)) throw error;
    const { faults } = this;
    const before = faults.all.length;
    for (const { author, sql, verdict, reads = [] } of rules) {
      const alone = async (): Promise<void> => {
        await this.requireCondition(sql, from);
        await this.rowOf([
          `SELECT min(v) AS v FROM (SELECT ${beside}, ${verdict} AS v FROM ${from}) AS alone`,
        ]);
      };
      await faults.blaming(author, alone, { sql, reads });
    }
    if (faults.all.length === before) await faults.blaming(rules[0].author, () => Promise.reject(error));
  }

  /** A back end may take a number for true, and then the condition would seldom fail. */
  async requireCondition(condition: string, from: string): Promise<void> {
    const [{ type }] = await this.connection.columnsOf(
      `SELECT coalesce((${condition}), TRUE) AS holds FROM ${from}`,
    );
    if (type.toLowerCase() !== 'boolean')
      throw new SqlError(`Its SQL gives ${type}, not true or false. Make it a comparison`);
  }
}
