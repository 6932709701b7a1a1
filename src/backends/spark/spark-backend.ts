import type { Backend } from '../backend.js';
import { lazyConnection } from '../connection.js';
import { parseAddress } from './client/address.js';
import type { SparkConnection } from './client/spark-connection.js';
import { failedInCluster } from './cluster-errors.js';
import { catalogName, findInCatalog, holdsParts } from './locations.js';
import { SPARK } from './spark-dialect.js';
import { validateOutput, writeInCluster } from './write-records.js';

export function sparkBackend(address: string): Backend {
  parseAddress(address);
  const open = async (): Promise<SparkConnection> =>
    (await import('./client/spark-connection.js')).SparkConnection.open(address);
  const { connect, close } = lazyConnection(open);
  return {
    dialect: SPARK,
    connect,
    close,
    cluster: {
      holdsParts,
      tableName: catalogName,
      findTable: async (path, place) => findInCatalog(await connect(), path, place),
      validateOutput,
      failure: failedInCluster,
    },
    stage: async (source, request) =>
      (await import('./stage-in-cluster.js')).stageInCluster(await connect(), source, request),
    // eslint-disable-next-line require-yield -- the cluster writes the files itself
    async *writeParquet(query, path) {
      await writeInCluster(await connect(), query, 'parquet', path);
    },
  };
}
