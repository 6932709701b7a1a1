import { lstatSync } from 'node:fs';
import type { DecimalSign } from '../../model/check.js';
import { readClock } from '../../model/clock.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted, quoteAll } from '../../model/names.js';
import type { Input, ReadOptions } from '../../model/options.js';
import { OutputFile } from '../../outputs/output-file.js';
import { listSources } from '../../sources/list-sources.js';
import { isFigure } from '../../sources/row-shapes.js';
import type { Table } from '../../sources/source.js';
import { ScratchFolder } from '../../system/scratch-folder.js';
import { draftRules } from './draft-rules.js';
import { helpSheets } from './help-sheets.js';
import { columnReferences, openData } from './open-data.js';
import { type DataProfile, decimalSign, profileData } from './profile-data.js';
import { ruleSheets, type WorkbookDraft } from './rule-sheets.js';
import { STARTER } from './starter.js';
import { styledWorkbook } from './styled-workbook.js';

export interface InitOptions extends ReadOptions {
  readonly nulls?: readonly string[];
}

export interface InitResult {
  readonly draft: WorkbookDraft;
  readonly data?: {
    readonly name: string;
    readonly records: number;
    readonly readAs: string;
    readonly decimal: DecimalSign;
    /** Set when a run needs `--header-row` to read the file in the same way. */
    readonly headerRow: number | undefined;
    readonly warnings: readonly Diagnostic[];
  };
}

export async function initWorkbook(
  path: string,
  from: Input | undefined,
  options: InitOptions,
): Promise<InitResult> {
  if (!/\.xlsx$/i.test(path)) {
    const message = `init writes an Excel workbook, so its name must end in .xlsx, which ${path} does not. To draft rules from data, write: edq-check init rules.xlsx --from DATA`;
    throw new EdqCheckError('bad-option', message);
  }
  refuseExisting(path);
  const file = await OutputFile.create(path);
  try {
    const result: InitResult = from === undefined ? { draft: STARTER } : await draftFrom(from, options);
    const book = styledWorkbook({ ...ruleSheets(result.draft), ...helpSheets(result.data?.decimal) });
    await file.write(new Uint8Array(await book.xlsx.writeBuffer()));
    await file.close();
    // Reading the data may have taken a while.
    refuseExisting(path);
    file.publish();
    return result;
  } finally {
    await file.discard();
  }
}

function refuseExisting(path: string): void {
  try {
    lstatSync(path);
  } catch {
    // Creating the file will say if anything else is wrong.
    return;
  }
  const message = `${path} already exists, and init never replaces a file. Choose another name, or remove it first.`;
  throw new EdqCheckError('file-exists', message);
}

async function draftFrom(input: Input, options: InitOptions): Promise<InitResult> {
  const { sources } = listSources([input]);
  if (sources.length > 1) {
    const names = quoteAll(
      sources.map(({ name }) => name),
      5,
    );
    throw new EdqCheckError('bad-option', `--from takes one file. Name one of ${names}.`);
  }
  const [{ name }] = sources;
  const scratch = new ScratchFolder();
  let close = (): void => undefined;
  try {
    const clock = readClock(undefined);
    const { table, headerRow } = await openData(await sources[0].repeatable(scratch), options);
    close = () => table.close();
    const profile = await profileData(table, options.nulls ?? [], clock);
    const decimal = decimalSign(profile);
    const draft = draftRules(profile.columns, columnReferences(table.columns), decimal, clock);
    if (draft.rules.length === 0) {
      const message = `${name} has no values to draft rules from. Name a file that holds records, or leave out --from.`;
      throw new EdqCheckError('empty-input', message);
    }
    const warnings = [...table.warnings(), ...doubts(name, table, profile)];
    return {
      draft,
      data: { name, records: profile.records, readAs: table.describe(), decimal, headerRow, warnings },
    };
  } finally {
    close();
    scratch.remove();
  }
}

function* doubts(
  place: string,
  { columns, headerLine }: Table,
  { unreadable }: DataProfile,
): Generator<Diagnostic> {
  if (headerLine !== null && columns.some((name) => isFigure(name) && !/^(19|20)\d\d$/.test(name))) {
    const message = `The headings ${quoteAll(columns, 5)} may be a record. If so, delete the workbook and run init again with --no-header or --header-row.`;
    yield { code: 'record-like-header', message, place };
  }
  if (unreadable.count > 0) {
    const message = `${counted(unreadable.count, 'record')} could not be read, starting with record ${unreadable.examples[0].record}. The rules were drafted from the others. A run will say what is wrong.`;
    yield { code: 'unreadable-records', message, place };
  }
}
