import { MIB } from '../../../model/limits.js';

const SPLIT_BYTES = String(64 * MIB);

/** Whatever the cluster's own defaults are, these decide what our SQL means. They hold for our session only. */
export const SETTINGS: Readonly<Record<string, string>> = {
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.ansi.doubleQuotedIdentifiers': 'false',
  'spark.sql.ansi.enforceReservedKeywords': 'false',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  'spark.sql.caseSensitive': 'false',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.parser.quotedRegexColumnNames': 'false',
  'spark.sql.variant.allowDuplicateKeys': 'true',
  'spark.sql.execution.arrow.useLargeVarTypes': 'false',
  // Text from a rules file must not be able to read the server's variables or files.
  'spark.sql.variable.substitute': 'false',
  'spark.sql.runSQLOnFiles': 'false',
  // A view keeps the tables that it was made from, so a name can be defined anew in terms of its old self.
  'spark.sql.legacy.storeAnalyzedPlanForView': 'true',
  // Bytes that are not valid in an encoding become U+FFFD rather than end the job.
  'spark.sql.legacy.codingErrorAction': 'true',
  // The folder zip=01234 would give the number 1234.
  'spark.sql.sources.partitionColumnTypeInference.enabled': 'false',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  // Each partition is then one piece of one file, the same however many executors live. Numbering rests on that.
  'spark.sql.files.maxPartitionBytes': SPLIT_BYTES,
  'spark.sql.files.openCostInBytes': SPLIT_BYTES,
  'spark.sql.files.maxPartitionNum': String(2 ** 31 - 1),
  // A query is compiled whole unless Java would refuse it: for a long method, or one with too many parameters.
  'spark.sql.codegen.hugeMethodLimit': '8000',
  'spark.sql.codegen.maxFields': '250',
  // Inferring these takes time that grows steeply with the number of rules.
  'spark.sql.constraintPropagation.enabled': 'false',
};
