import { timeAtMost } from '../targets.js';
import { benchPath } from '../work-folder.js';
import { pythonPeer } from './python-peer.js';

const rules = benchPath('peers/orders.dischema.json');

export const dve = {
  ...pythonPeer('dve', {
    title: 'A dischema, beside DVE on DuckDB',
    name: 'DVE 0.9.0',
    packages: ['data-validation-engine==0.9.0'],
    share: 1 / 4,
    rules,
  }),
  rules,
  targets: [timeAtMost(0.2)],
};
