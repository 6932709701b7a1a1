import type { TypedTable } from '../../../engines/typed/typed-table.js';
import type { Terms } from '../steps/scope.js';
import { selectSteps, tableNeeds } from '../steps/step-needs.js';
import type { Pipeline, Step } from '../steps/steps.js';
import type { Rule } from '../../../model/rule-set.js';
import type { Connection } from '../../../backends/connection.js';
import type { Progress } from '../../../run/check-source.js';
import type { CheckOptions } from '../../../model/options.js';
import type { Source } from '../../../sources/list-sources.js';
import { findInCatalog } from '../../../backends/spark/catalog.js';
import { nameColumns } from '../../../engines/typed/named-columns.js';
import { isFileHere, openHere, type OpenTable, type TableOrder } from '../../../run/pipeline/open-table.js';
import { TableFiles } from './table-files.js';

/** The steps of the selected rules, and the files that they read. */
export class PipelineInputs {
  /** In the order of `files.used`. */
  readonly opened: OpenTable[] = [];
  readonly loaded: TypedTable[] = [];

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
    hasCatalog: boolean,
  ): Promise<PipelineInputs> {
    const steps = selectSteps(pipeline.steps, new Set(rules.map(({ id }) => id)));
    return new PipelineInputs(
      pipeline,
      steps,
      new TableFiles(await tableNeeds(steps), data, pipeline.refs, hasCatalog),
      data,
    );
  }

  /** The inputs of the run. Files that are only looked up are none of its records. */
  get judged(): Source[] {
    return this.files.used.filter((source) => this.files.needsOf(source).some(({ judged }) => judged));
  }

  /** The options for reading are not meant for `--ref` files. One that is only looked up is sent to a cluster from here. */
  async open(options: CheckOptions, cluster?: Connection): Promise<void> {
    const { files, judged } = this;
    for (const source of files.used) {
      const reading: CheckOptions = this.data.includes(source) ? options : { signal: options.signal };
      const needs = files.needsOf(source);
      const wanted = [...new Set(needs.flatMap(({ columns }) => columns))];
      const declared = this.pipeline.tables.flatMap(({ path, columns }) =>
        files.at(path) === source ? columns : [],
      );
      const isJudged = judged.includes(source);
      const words = needs.flatMap((need) => need.words);
      const order: TableOrder = {
        source,
        reading: { ...reading, wanted },
        keepsBytes: isJudged && (options.validFile ?? options.invalidFile) !== undefined,
        nameColumns: (headers) => nameColumns(source.name, headers, declared, wanted, words),
      };
      const isSent = !isJudged && !this.data.includes(source) && isFileHere(source.name);
      if (cluster === undefined || isSent) this.opened.push(await openHere(order));
      else {
        const [{ path, place }] = needs;
        const input = files.isCatalogs(source) ? await findInCatalog(cluster, path, place) : source.name;
        this.opened.push(
          await (await import('../../../run/spark/open-for-steps.js')).openForSteps(cluster, order, input),
        );
      }
    }
  }

  async load(
    connection: Pick<Connection, 'upload' | 'dialect'>,
    onProgress?: (progress: Progress) => void,
  ): Promise<Pick<Terms, 'tables' | 'tableAt'>> {
    const { loaded, files } = this;
    for (const open of this.opened)
      loaded.push(await open.load(connection, `__table_${loaded.length + 1}`, onProgress));
    return {
      tables: loaded,
      tableAt: (path) => loaded.find((_, index) => files.used[index] === files.at(path)),
    };
  }

  close(): void {
    for (const table of this.opened) table.close();
  }
}
