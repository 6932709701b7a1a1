import type { Command } from 'commander';
import { type LoadOptions, loadRules, type Rules } from '../index.js';
import { EdqCheckError } from '../model/error.js';
import type { CheckerOptions, CheckOptions, Input, ReadOptions } from '../model/options.js';
import { isPipe } from '../system/files.js';
import { commaList, jsonObject, once, pair, pairList, repeated, timestamp } from './option-values.js';

export interface RulesFlags {
  readonly rules?: string;
  readonly ref?: Record<string, string>;
  readonly set?: Record<string, string>;
  readonly param?: Record<string, string>;
  readonly environment?: string;
  readonly metadata?: Record<string, unknown>;
  readonly only?: readonly string[];
}

export interface DataFlags extends ReadOptions, Omit<CheckerOptions, 'keys' | 'nulls'> {
  readonly key?: string[];
  readonly null?: string[];
}

export function addRulesOptions(command: Command): void {
  command
    .optionsGroup('Rules:')
    .option('-r, --rules <path>', 'the rules: a workbook, Boomi, CloudDQ or DVE', once);
  addReadingOptions(command);
}

/** How rules are read, for a command that names them in its own way. */
export function addReadingOptions(command: Command): void {
  command
    .optionsGroup('Rules:')
    .option('--ref <name=file>', 'reference data; repeatable', pair)
    .option('--set <name=value>', "override one of the workbook's settings", pair)
    .option('--param <name=value>', 'override a DVE parameter or CloudDQ argument', pair)
    .option('--environment <name>', "pick CloudDQ's environment_override", once)
    .option('--metadata <json>', 'add to the metadata of CloudDQ bindings', jsonObject);
}

export function addDataOptions(command: Command): void {
  command
    .optionsGroup('Rules:')
    .option('-m, --map <tag=column>', 'the column for an attribute, as in a1=name,a2=#3', pairList)
    .option('--only <ids>', 'run only these rules, as in 10,20', commaList)
    .option('--rule-ids-column <column>', 'the column that lists the rules for each record')
    .option('--now <timestamp>', 'pin the clock, for repeatable runs', timestamp);
  addTableOptions(command);
  command
    .optionsGroup('Results:')
    .option('--key <column>', 'show this column with each finding; repeatable', repeated);
}

export function rulesPath({ rules }: RulesFlags): string {
  if (rules !== undefined) return rules;
  throw new EdqCheckError(
    'usage',
    'No rules were given. Name them, as in: edq-check --rules rules.xlsx data.csv\nFor every option and command, run: edq-check --help',
  );
}

export function addTableOptions(command: Command): void {
  command
    .optionsGroup('Reading data (detected unless given):')
    .option('--encoding <name>', 'such as utf-8 or windows-1250')
    .option('--delimiter <text>', 'any text, or comma, semicolon, tab or bar')
    .option('--quote <style>', 'double, single, backslash or none')
    .option('--header-row <n>', 'the line that holds the column names, or two, as in 3-4')
    .option('--skip-after-header <n>', 'rows below the header that are no records', Number)
    .option('--footer-rows <n>', 'rows at the end that are no records', Number)
    .option('--no-header', 'the first line is a record; map columns as #1, #2')
    .option('--sheet <name>', 'the sheet that holds the data', once)
    .option('--records <path>', 'the array of a JSON file that holds the records', once)
    .option('--null <word>', 'a word that counts as blank; repeatable', repeated);
}

export function rulesOptions(flags: RulesFlags): LoadOptions {
  const { ref: refs, set: settings, param: params, environment, metadata, only } = flags;
  return { refs, settings, params, environment, metadata, only };
}

export function loadNamedRules(flags: RulesFlags): Promise<Rules> {
  return loadRules(rulesPath(flags), rulesOptions(flags));
}

/** Most flags are named as the library's options are. */
export function dataOptions(flags: DataFlags): CheckOptions {
  return { ...flags, keys: flags.key, nulls: flags.null };
}

export function dataInputs(paths: readonly string[]): Input[] {
  if (paths.filter((path) => path === '-').length > 1) {
    throw new EdqCheckError('usage', 'Standard input can be read only once. Give - only once.');
  }
  return paths.map((path) => (path === '-' ? process.stdin : path));
}

/** For a command or option that reads the data more than once. */
export function refuseStreams(paths: readonly string[], reader: string): void {
  if (!paths.some((path) => path === '-' || isPipe(path))) return;
  const message = `${reader} reads the data more than once, which standard input or a pipe does not allow. Name a file or folder.`;
  throw new EdqCheckError('usage', message);
}
