import { type LoadedTable, loadTable, type TableToLoad } from '../../engines/pipeline/load-table.js';
import type { Terms } from '../../engines/pipeline/scope.js';
import { selectSteps, tableNeeds } from '../../engines/pipeline/step-needs.js';
import type { Pipeline, Step } from '../../model/pipeline.js';
import type { Rule } from '../../model/rule-set.js';
import type { Connection } from '../../sql/connection.js';
import type { Progress } from '../check-source.js';
import { type OpenRecords, openRecords } from '../open-source.js';
import type { CheckOptions } from '../options.js';
import type { Source } from '../sources.js';
import { nameColumns } from './named-columns.js';
import { TableFiles } from './table-files.js';

export interface OpenTable extends TableToLoad, OpenRecords {
  readonly source: Source;
}

/** The steps of the selected rules, and the files that they read. */
export class PipelineInputs {
  /** In the order of `files.used`. */
  readonly opened: OpenTable[] = [];
  readonly loaded: LoadedTable[] = [];

  private constructor(
    private readonly pipeline: Pipeline,
    readonly steps: readonly Step[],
    readonly files: TableFiles,
    private readonly data: readonly Source[],
  ) {}

  static async of(
    pipeline: Pipeline,
    rules: readonly Rule[],
    data: readonly Source[],
  ): Promise<PipelineInputs> {
    const steps = selectSteps(pipeline.steps, new Set(rules.map(({ id }) => id)));
    return new PipelineInputs(
      pipeline,
      steps,
      new TableFiles(await tableNeeds(steps), data, pipeline.refs),
      data,
    );
  }

  /** The inputs of the run. Files that are only looked up are none of its records. */
  get judged(): Source[] {
    return this.files.used.filter((source) => this.files.needsOf(source).some(({ judged }) => judged));
  }

  /** Reads no further than the headers. The options for reading are not meant for `--ref` files. */
  async open(options: CheckOptions): Promise<void> {
    const { files, judged } = this;
    for (const source of files.used) {
      const reading: CheckOptions = this.data.includes(source) ? options : { signal: options.signal };
      const needs = files.needsOf(source);
      const wanted = [...new Set(needs.flatMap(({ columns }) => columns))];
      const declared = this.pipeline.tables.flatMap(({ path, columns }) =>
        files.at(path) === source ? columns : [],
      );
      const records = await openRecords(source, { ...reading, wanted });
      try {
        this.opened.push({
          ...records,
          source,
          input: source.name,
          path: source.path,
          columns: nameColumns(
            source.name,
            records.table.columns,
            declared,
            wanted,
            needs.flatMap(({ words }) => words),
          ),
          nulls: reading.nulls ?? [],
          keepsBytes: judged.includes(source) && (options.validFile ?? options.invalidFile) !== undefined,
        });
      } catch (error) {
        records.close();
        throw error;
      }
    }
  }

  async load(
    connection: Pick<Connection, 'upload'>,
    onProgress?: (progress: Progress) => void,
  ): Promise<Pick<Terms, 'tables' | 'tableAt'>> {
    const { loaded, files } = this;
    for (const open of this.opened) {
      const { source, progress } = open;
      const onRecords = (records: number): void => onProgress?.({ source, records, invalid: 0, ...progress });
      loaded.push(await loadTable(connection, `__table_${loaded.length + 1}`, open, onRecords));
    }
    return {
      tables: loaded,
      tableAt: (path) => loaded.find((_, index) => files.used[index] === files.at(path)),
    };
  }

  close(): void {
    for (const table of this.opened) table.close();
  }
}
