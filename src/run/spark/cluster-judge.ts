import type { BoundRules } from '../../engines/bound-rules.js';
import { columnsOfRules, everyColumn } from '../../engines/sql/columns-read.js';
import { judgeStatements } from '../../engines/sql/judged-sql.js';
import { INPUT } from '../../engines/sql/names.js';
import { prepareInput } from '../../engines/sql/prepare-input.js';
import { planSql, type SqlPlan } from '../../engines/sql/sql-plan.js';
import { tableChecks } from '../../engines/table-checks.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Connection } from '../../backends/connection.js';
import { SPARK } from '../../backends/spark/spark-dialect.js';
import type { Run } from '../run.js';
import { failedInCluster, isReadFailure } from '../../backends/spark/cluster-errors.js';
import { type ClusterRecords, inputQuery } from '../../backends/spark/readers/cluster-table.js';
import { PARTITION_COLUMNS } from '../../backends/spark/readers/partition-counts.js';

const isReadOnce = (bound: BoundRules): boolean => tableChecks(bound).length === 0 && bound.ruleIds === null;

/** Judges one input into `JUDGED`. A draft and the records that may follow it have the same columns, and so one plan. */
export class ClusterJudge {
  private bound: BoundRules | undefined;
  private planned: Promise<SqlPlan> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly run: Pick<Run, 'binder' | 'demand'>,
    private readonly name: string,
  ) {}

  bind({ columns }: ClusterRecords): BoundRules {
    return (this.bound ??= this.run.binder.bind(this.name, columns));
  }

  plan(records: ClusterRecords): Promise<SqlPlan> {
    const bound = this.bind(records);
    const columns = (this.run.demand.records ? everyColumn : columnsOfRules)(bound);
    return (this.planned ??= planSql(bound, columns, records.kind !== undefined, SPARK));
  }

  /** See `FirstPass`. */
  async firstPass(draft: ClusterRecords): Promise<boolean> {
    if (!isReadOnce(this.bind(draft))) return false;
    try {
      await this.judge(draft, PARTITION_COLUMNS);
      return true;
    } catch (error) {
      throw isReadFailure(error) ? error : failedInCluster(this.name, error);
    }
  }

  /** Returns the warnings of the reference data. */
  async judge(records: ClusterRecords, carried: readonly string[] = []): Promise<Diagnostic[]> {
    const { connection } = this;
    const plan = await this.plan(records);
    const define = isReadOnce(plan.bound) ? 'defineView' : 'defineTable';
    await connection.execute(SPARK[define](INPUT, inputQuery(records, plan.shape, carried)));
    const warnings = await prepareInput(connection, plan);
    await connection.execute(judgeStatements(plan, SPARK, carried));
    return warnings;
  }
}
