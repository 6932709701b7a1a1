import type { Dialect } from '../../model/dialect.js';
import { EdqCheckError } from '../../model/error.js';
import type { SqlInspection, SqlLanguage, UserSql } from '../../model/user-sql.js';
import { expandAddedFunctions } from './added-functions.js';
import { bigqueryToDuckdb } from './bigquery/to-duckdb.js';
import { isClockWord } from './clock.js';
import { columnWords } from './column-words.js';
import { duckdbToDuckdb } from './duckdb-to-duckdb.js';
import { guard } from './guard.js';
import { readNodes } from './lexer.js';
import { isGroup, isName, keyOf, type Node, SqlFault } from './nodes.js';
import { type SelectItem, selectItems } from './select-list.js';
import { sparkToDuckdb } from './spark/to-duckdb.js';
import { BIGQUERY_SYNTAX } from './syntax/bigquery.js';
import { DUCKDB_SYNTAX } from './syntax/duckdb.js';
import { SPARK_SYNTAX } from './syntax/spark.js';
import type { Syntax } from './syntax/syntax.js';
import { localName, markTables } from './tables.js';
import { bigqueryToSpark } from './to-spark/from-bigquery.js';
import { duckdbToSpark } from './to-spark/from-duckdb.js';
import { guardSpark, sparkToSpark } from './to-spark/from-spark.js';
import { type SqlScope, type Translation, Writer } from './writer.js';

// The functions are async, because the lexer's library is loaded only for rules that hold SQL.

const SYNTAXES: Readonly<Record<SqlLanguage, Syntax>> = {
  duckdb: DUCKDB_SYNTAX,
  bigquery: BIGQUERY_SYNTAX,
  spark: SPARK_SYNTAX,
};

/** By the name of the dialect that is written, then by the language that is read. */
const TRANSLATIONS: Readonly<Record<string, Record<SqlLanguage, Translation>>> = {
  duckdb: { duckdb: duckdbToDuckdb, bigquery: bigqueryToDuckdb, spark: sparkToDuckdb },
  spark: { duckdb: duckdbToSpark, bigquery: bigqueryToSpark, spark: sparkToSpark },
};

async function read({ text, language }: UserSql): Promise<Node[]> {
  const syntax = SYNTAXES[language];
  const nodes = await readNodes(text, syntax);
  guard(nodes, text, syntax.reserved);
  return markTables(nodes, text, syntax);
}

export async function inspectSql(sql: UserSql): Promise<SqlInspection> {
  const [names, variables, tables] = [new Set<string>(), new Set<string>(), new Map<string, string[]>()];
  const { reserved } = SYNTAXES[sql.language];
  const collect = (node: Node, index: number, items: readonly Node[]): void => {
    if ('items' in node) node.items.forEach(collect);
    else if (node.kind === 'variable') variables.add(node.value);
    else if (node.kind === 'table' && !node.local) tables.set(JSON.stringify(node.parts), [...node.parts]);
    else if (isName(node) && !isGroup(items[index + 1], '(')) {
      const key = keyOf(node);
      if (!reserved.has(key) && !isClockWord(key) && !node.value.startsWith(localName('')))
        names.add(node.value);
    }
  };
  let fault: string | undefined;
  let columns: SqlInspection['columns'] = [];
  try {
    const nodes = await read(sql);
    nodes.forEach(collect);
    columns = columnWords(nodes, reserved);
  } catch (error) {
    if (!(error instanceof SqlFault)) throw error;
    fault = error.message;
  }
  return { fault, names: [...names], columns, tables: [...tables.values()], variables: [...variables] };
}

/** Splits `a, f(b, c) AS d` at its own commas. A string is the fault, without its place. */
export async function splitSelectList({
  text,
  language,
}: Pick<UserSql, 'text' | 'language'>): Promise<SelectItem[] | string> {
  try {
    return selectItems(await readNodes(text, SYNTAXES[language]), text, SYNTAXES[language]);
  } catch (error) {
    if (error instanceof SqlFault) return error.message;
    throw error;
  }
}

/** The result has balanced brackets and no comment, so it is safe inside brackets in a larger statement. */
export async function translateSql(sql: UserSql, dialect: Dialect, scope: SqlScope): Promise<string> {
  try {
    const translation = TRANSLATIONS[dialect.name][sql.language];
    const nodes = await read(sql);
    if (dialect.name === 'spark') guardSpark(nodes, sql.text);
    const expanded = sql.hasAddedFunctions
      ? await expandAddedFunctions(nodes, sql.text, sql.language)
      : nodes;
    return new Writer(sql.text, dialect, scope, translation).all(expanded);
  } catch (error) {
    throw error instanceof SqlFault
      ? new EdqCheckError('faulty-sql', `${sql.place}: ${error.message}`)
      : error;
  }
}
