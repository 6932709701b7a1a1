import { quote, quoteAll } from '../../model/names.js';
import type { Fields, Placed } from './fields.js';

/** The key under `params` that each type needs. */
const RULE_TYPES = {
  NOT_NULL: null,
  NOT_BLANK: null,
  REGEX: 'pattern',
  CUSTOM_SQL_EXPR: 'custom_sql_expr',
  CUSTOM_SQL_STATEMENT: 'custom_sql_statement',
} as const;

type RuleType = keyof typeof RULE_TYPES;

/** The second is the name that CloudDQ's overview gives it. */
const ARGUMENT_KEYS = ['custom_sql_arguments', 'custom_sql_parameters'];

export interface RuleDefinition {
  readonly fields: Fields;
  readonly type: RuleType;
  readonly dimension: string | null;
  /** The pattern or SQL, before substitution. */
  readonly template: Placed;
  readonly argumentNames: readonly Placed[];
}

export function readRuleDefinition(fields: Fields, dimensions: readonly string[]): RuleDefinition {
  const type = readType(fields);
  const key = RULE_TYPES[type];
  const params = fields.inner('params');
  fields.warnOfMisspelt(['dimension']);
  return {
    fields,
    type,
    dimension: readDimension(fields, dimensions),
    template: key === null ? { text: '', place: fields.node.place } : params.required(key),
    argumentNames: ARGUMENT_KEYS.flatMap((name) => params.texts(name)),
  };
}

function readType(fields: Fields): RuleType {
  const written = fields.required('rule_type');
  const name = written.text === 'CUSTOM_SQL_EXPRESSION' ? 'CUSTOM_SQL_EXPR' : written.text;
  if (Object.hasOwn(RULE_TYPES, name)) return name as RuleType;
  fields.refuseType('rule_type', written, Object.keys(RULE_TYPES));
  return 'NOT_NULL';
}

function readDimension(fields: Fields, dimensions: readonly string[]): string | null {
  const written = fields.optional('dimension');
  if (written === undefined) return null;
  const dimension = written.text.toUpperCase();
  if (!dimensions.includes(dimension)) {
    const advice =
      dimensions.length === 0 ? 'Add it there.' : `Add it there, or use one of ${quoteAll(dimensions)}.`;
    const problem = `has the dimension ${quote(written.text)}, which rule_dimensions does not list. ${advice}`;
    fields.fault('unknown-dimension', written, problem);
  }
  return dimension;
}
