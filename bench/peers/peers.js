import { dve } from './dve.js';
import { pythonPeer } from './python-peer.js';
import { qsv } from './qsv.js';

/** Scenarios against the tools that users would pick instead. The slow ones get a share of the records. */
export const PEERS = {
  qsv,
  dve,
  pandera: pythonPeer('pandera', {
    title: 'pandera on Polars',
    name: 'pandera 0.35.0',
    packages: ['pandera[polars]==0.35.0', 'polars==2.1.0'],
  }),
  soda: pythonPeer('soda', {
    title: 'Soda Core on DuckDB',
    name: 'Soda Core 4.28.0',
    packages: ['soda-core==4.28.0', 'soda-duckdb==4.28.0', 'duckdb==2.0.1'],
    env: { SODA_CORE_TELEMETRY_ENABLED: 'false' },
  }),
  'great-expectations': pythonPeer('gx', {
    title: 'Great Expectations on pandas',
    name: 'GX Core 1.24.1',
    packages: ['great-expectations==1.24.1', 'pandas==3.1.2', 'pyarrow==26.0.1'],
    env: { GX_ANALYTICS_ENABLED: 'false' },
    share: 1 / 4,
  }),
  frictionless: pythonPeer('frictionless', {
    title: 'frictionless',
    name: 'frictionless 5.21.0',
    packages: ['frictionless==5.21.0'],
    share: 1 / 20,
  }),
};
