import { mayHaveFooter } from '../../../backends/backend.js';
import { allRows } from '../../../backends/connection.js';
import { stageFromHere } from '../../../backends/stage-from-here.js';
import { type Key, keyColumns, refuseUnknownKeys } from '../../../engines/column-needs.js';
import type { RunContext } from '../../../engines/program.js';
import { nameColumns } from '../../../engines/typed/named-columns.js';
import {
  findColumn,
  loadTypedTable,
  type TypedRequest,
  type TypedTable,
} from '../../../engines/typed/typed-table.js';
import { columnsNamed } from '../../../model/columns.js';
import { inputChanged } from '../../../model/error.js';
import { footerColumns } from '../../../model/footer.js';
import type { CheckOptions } from '../../../model/options.js';
import { fileSource } from '../../../sources/file-source.js';
import { progressReporter, type Source } from '../../../sources/source.js';
import { statsOf } from '../../../system/files.js';
import type { Terms } from '../steps/scope.js';
import type { Pipeline, Step, TablePath } from '../steps/steps.js';
import type { TableFiles } from './table-files.js';

interface Staged extends Omit<TypedRequest, 'shown' | 'onRecords'> {
  /** The source as `TableFiles` knows it. A catalog may have it under a shorter name. */
  readonly file: Source;
  /** Files that are only looked up are no inputs of the run. */
  readonly isJudged: boolean;
  /** Undefined without `--key`. */
  readonly keys: readonly Key[] | undefined;
}

/** The tables that the steps read, with their columns known. */
export class StagedTables {
  /** In the order of `files.used`. */
  readonly all: Staged[] = [];

  constructor(
    private readonly pipeline: Pipeline,
    private readonly files: TableFiles,
    private readonly context: RunContext,
  ) {}

  /** The options for reading are not meant for `--ref` files. One that is only looked up is sent to a cluster from here. */
  async stage(data: readonly Source[]): Promise<void> {
    const { files } = this;
    const { backend, options } = this.context;
    for (const file of files.used) {
      const needs = files.needsOf(file);
      const isJudged = needs.some(({ judged }) => judged);
      const reading: CheckOptions = data.includes(file) ? options : { signal: options.signal };
      const wanted = [...new Set(needs.flatMap(({ columns }) => columns))];
      const hasSplits = isJudged && (options.validFile ?? options.invalidFile) !== undefined;
      const request = { ...reading, wanted, hasSplits };
      const found = files.isCatalogs(file)
        ? await backend.cluster?.findTable(needs[0].path, needs[0].place)
        : undefined;
      const source = found === undefined ? file : fileSource(found);
      const isHere = !isJudged && !data.includes(file) && statsOf(file.name)?.isDirectory() === false;
      const staged = await (isHere
        ? stageFromHere(backend, source, request)
        : backend.stage(source, request));
      try {
        const declared = this.pipeline.tables.flatMap(({ path, columns }) =>
          files.at(path) === file ? columns : [],
        );
        const columns = nameColumns(
          file.name,
          staged.columns,
          declared,
          wanted,
          needs.flatMap(({ words }) => words),
        );
        const names = columns.map(({ name }) => name);
        const read = new Set(needs.flatMap(({ reads }) => columnsNamed(names, reads)));
        const visible = [...names.keys()].filter((column) => read.has(column));
        const keys =
          isJudged && options.keys?.length
            ? keyColumns(options.keys, source.name, staged.columns)
            : undefined;
        this.all.push({ file, source, staged, columns, visible, nulls: reading.nulls ?? [], isJudged, keys });
      } catch (error) {
        staged.close();
        throw error;
      }
    }
  }

  /** Every key that a finding can have: those of `--key`, or else those that the rules name. */
  keyNames(steps: readonly Step[]): readonly string[] {
    const { keys = [] } = this.context.options;
    const judged = this.all.filter(({ isJudged }) => isJudged);
    refuseUnknownKeys(
      keys,
      judged.map(({ staged }) => staged.columns),
      'checked table',
    );
    if (keys.length > 0) return keys;
    const files = new Map(
      steps.flatMap((step) => (step.kind === 'view' ? [[step.name, this.files.at(step.table)]] : [])),
    );
    return steps.flatMap((step) => {
      const table = step.kind === 'rows' && judged.find(({ file }) => file === files.get(step.view));
      if (!table) return [];
      if (step.keys === 'all') return table.columns.map(({ name }) => name).sort();
      return step.keys.map((name) => table.columns[findColumn(table, name)]?.name ?? name);
    });
  }

  /** The tables are in the order of `all`. */
  async load(withCells: boolean): Promise<Terms> {
    const { backend, options, now } = this.context;
    const watermarks = await this.context.watermarks();
    const tables: TypedTable[] = [];
    for (const table of this.all) {
      const { source, staged, columns, keys = [], isJudged } = table;
      const ofFooter = isJudged && mayHaveFooter(staged) ? footerColumns([], columns.length) : [];
      const shown =
        withCells && isJudged ? [...columns.keys()] : [...keys.map(({ column }) => column), ...ofFooter];
      const report = progressReporter(source, options);
      const onRecords = (records: number): void => report({ records, invalid: 0 });
      const loaded = await loadTypedTable(`__table_${tables.length + 1}`, { ...table, shown, onRecords });
      // A cluster has counted the records in one reading, and loaded them in another.
      if (backend.cluster) {
        const [[records]] = await allRows(await backend.connect(), `SELECT count(*) FROM ${loaded.name}`);
        if (records !== staged.records) throw inputChanged(source.name);
      }
      tables.push(loaded);
    }
    const tableAt = (path: TablePath): TypedTable | undefined =>
      tables.find((_, at) => this.all[at].file === this.files.at(path));
    return { tables, tableAt, dialect: backend.dialect, now, watermarks };
  }

  close(): void {
    for (const { staged } of this.all) staged.close();
  }
}
