import { quote } from '../../model/names.js';
import type { RowTest } from './steps/steps.js';
import type { UserSql } from '../../model/user-sql.js';
import { BIGQUERY_SYNTAX } from '../../backends/translate/syntax/bigquery.js';
import { inspectSql } from '../../backends/translate/user-sql.js';
import type { Fields } from './fields.js';
import { pythonText } from './python-text.js';
import type { RuleDefinition } from './rule-definitions.js';
import { decodePattern, placeholdersIn, substitute } from './substitution.js';

/** One entry of a binding's `rule_ids`. */
export interface RuleUse {
  readonly id: string;
  readonly place: string;
  readonly given: Fields;
}

export interface BoundRule {
  readonly test: RowTest | { readonly kind: 'statement'; readonly sql: UserSql };
  /** What follows `must satisfy`. */
  readonly description: string;
  readonly message: string;
}

/** What rules call the rows of their binding. */
export const DATA = 'data';

const FORBIDDEN = /;|#|--|\/\*|\*\//;
const QUOTED = /'''.*?'''|""".*?"""|(['"`])(?:\\.|(?!\1)[^\\])*\1/gs;

export async function bindRule(
  definition: RuleDefinition,
  use: RuleUse,
  column: string,
  params: ReadonlyMap<string, string>,
): Promise<BoundRule> {
  const { type, template } = definition;
  const values = argumentsOf(definition, use, params);
  const text = substitute(template.text, values, nameInSql(column));
  const sql: UserSql = { text, language: 'bigquery', place: template.place };
  const shown = text.trim().replace(/\s+/g, ' ');
  switch (type) {
    case 'NOT_NULL':
      return { test: { kind: 'not-null' }, description: 'NOT_NULL', message: 'The value is missing' };
    case 'NOT_BLANK':
      return { test: { kind: 'not-blank' }, description: 'NOT_BLANK', message: 'The value is blank' };
    case 'REGEX': {
      warnOfForbidden(sql, use.given);
      const pattern = decodePattern(text);
      const description = `the pattern ${pattern}`;
      return { test: { kind: 'pattern', pattern }, description, message: `Does not match ${description}` };
    }
    case 'CUSTOM_SQL_EXPR':
      await checkSql(sql, use.given, false);
      return {
        test: { kind: 'expression', sql },
        description: shown,
        message: `Does not satisfy ${quote(shown)}`,
      };
    case 'CUSTOM_SQL_STATEMENT':
      await checkSql(sql, use.given, true);
      return {
        test: { kind: 'statement', sql },
        description: shown,
        message: "The rule's query returned this row",
      };
  }
}

/** Bare wherever that will do, since the SQL may have its own quotes around `$column`. */
function nameInSql(column: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(column) && !BIGQUERY_SYNTAX.reserved.has(column.toUpperCase());
  return isPlain ? column : `\`${column}\``;
}

function argumentsOf(
  { fields, template, argumentNames }: RuleDefinition,
  { given }: RuleUse,
  params: ReadonlyMap<string, string>,
): Map<string, string> {
  const bound = [...given.entries].filter(([, node]) => node.kind !== 'null');
  const values = new Map([...bound.map(([name, node]) => [name, pythonText(node)] as const), ...params]);
  const used = placeholdersIn(template.text);
  for (const name of argumentNames) {
    if (!used.includes(name.text)) {
      const problem = `lists the argument ${quote(name.text)}, but its SQL has no $${name.text}. Use it there, or remove it.`;
      given.problems.fault('unused-argument', name.place, `${fields.owner} ${problem}`);
    } else if (!values.has(name.text) && name.text !== 'column') {
      const problem = `has no value for the argument ${quote(name.text)}.`;
      given.fault(
        'missing-argument',
        given.node,
        `${problem} Add "${name.text}: VALUE" under the rule's id.`,
      );
    }
  }
  return values;
}

async function checkSql(sql: UserSql, owner: Fields, isStatement: boolean): Promise<void> {
  if (owner.problems.faulty && placeholdersIn(sql.text).length > 0) return;
  const { fault, tables, variables } = await inspectSql(sql);
  const [forbidden] = FORBIDDEN.exec(fault === undefined ? sql.text.replace(QUOTED, ' ') : '') ?? [];
  const refuse = (problem: string): void => owner.fault('faulty-sql', sql, problem);
  if (fault !== undefined) refuse(`cannot run. ${fault}`);
  else if (forbidden !== undefined)
    refuse(`has ${quote(forbidden)} in its SQL or its arguments, which CloudDQ does not allow. Remove it.`);
  else if (variables.length > 0)
    refuse(
      `uses $${variables[0]}, which has no value. Add "${variables[0]}: VALUE" under the rule's id in the binding.`,
    );
  else if (isStatement && !tables.some((path) => path.join('.').toLowerCase() === DATA))
    refuse('has a statement that never reads the rows of its binding. Make it select "from data".');
  else warnOfForbidden(sql, owner);
}

function warnOfForbidden({ text, place }: UserSql, { owner, problems }: Fields): void {
  const [forbidden] = FORBIDDEN.exec(text) ?? [];
  if (forbidden === undefined) return;
  const message = `${owner} holds ${quote(forbidden)}. It runs here, but CloudDQ itself would refuse it.`;
  problems.warn('not-portable', place, message);
}
