import { excerpt, isGroup, isName, keyOf, type Node, SqlFault, wordSet } from './nodes.js';

/** They read or change settings, the catalog or the environment, run text as SQL or as code, or wait. */
const BARRED_FUNCTIONS =
  wordSet(`current_setting getenv getvariable nextval currval setseed sleep_ms write_log stats
  current_query current_database current_catalog current_schema current_schemas in_search_path get_block_size
  format_type json_serialize_plan json_serialize_sql json_deserialize_sql json_execute_serialized_sql query
  query_table glob sniff_csv external_query reflect try_reflect java_method identifier input_file_name`);
const BARRED_PREFIX = /^(__|read_|duckdb_|pragma_|pg_|sqlite_|parquet_)/;

/** Reserved words, each of which can start a statement inside a query. */
const STATEMENTS = wordSet('TABLE SHOW DESCRIBE SUMMARIZE PIVOT UNPIVOT PIVOT_WIDER PIVOT_LONGER INTO');

/** A column can have one of these names, so they count only where a statement starts and a name or text follows. */
const COMMANDS =
  wordSet(`ALTER ATTACH BEGIN CALL CHECKPOINT COPY CREATE DECLARE DELETE DETACH DROP EXECUTE EXPLAIN
  EXPORT FORCE GRANT IMPORT INSERT INSTALL LOAD MERGE PRAGMA PREPARE RESET SET TRUNCATE UPDATE USE VACUUM`);

/** Before anything else, DESC is short for DESCRIBE. */
const AFTER_DESC = wordSet(', NULLS LIMIT OFFSET FETCH ROWS RANGE GROUPS IGNORE RESPECT');

const CATALOGS = wordSet('information_schema pg_catalog');

export function refusal(what: string): SqlFault {
  return new SqlFault(
    `The SQL uses ${what}, which is not allowed: a rule may only read the data and the reference data of the run.`,
  );
}

export function guardTable(parts: readonly string[], written: string): void {
  const names = parts.map((part) => part.toLowerCase());
  const isPath = names.some((name) => /[/\\]/.test(name));
  if (isPath || names.some((name) => name.startsWith('__') || CATALOGS.has(name))) throw refusal(written);
}

/** Refuses all that is forbidden wherever it stands. What may follow FROM is for `markTables`. */
export function guard(items: readonly Node[], source: string, reserved: ReadonlySet<string>): void {
  items.forEach((item, index) => {
    const [key, next] = [keyOf(item), items.at(index + 1)];
    if (item.kind === 'group') guard(item.items, source, reserved);
    if (key === ';')
      throw new SqlFault('The SQL holds a semicolon (;). Write one condition or one query, without it.');
    if (isName(item) && isGroup(next, '(') && !reserved.has(key)) {
      const name = item.value.toLowerCase();
      if (BARRED_FUNCTIONS.has(name) || BARRED_PREFIX.test(name)) throw refusal(excerpt(source, item, next));
    }
    const startsStatement = index === 0 || isGroup(items[index - 1], '(');
    const takesObject =
      next?.kind === 'text' ||
      (isName(next) && !reserved.has(keyOf(next))) ||
      (key === 'DELETE' && keyOf(next) === 'FROM');
    const isCommand =
      (startsStatement && COMMANDS.has(key) && takesObject) ||
      (key === 'DESC' && next !== undefined && !AFTER_DESC.has(keyOf(next)));
    if (STATEMENTS.has(key) || isCommand) {
      const fault = refusal(excerpt(source, item, items.at(-1)));
      if (!isCommand) fault.message += ` If ${excerpt(source, item)} is a column, put its name in quotes.`;
      throw fault;
    }
  });
}
