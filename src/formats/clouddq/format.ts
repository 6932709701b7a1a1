import type { Format } from '../format.js';
import { configFilesIn, isConfigFile } from './config-files.js';

export const CLOUDDQ: Format = {
  name: 'CloudDQ',
  description: 'CloudDQ files (.yml)',
  endings: ['.yml', '.yaml'],
  options: ['params', 'environment', 'metadata'],
  async recognises({ path, window }) {
    if (window === undefined) return (await configFilesIn(path)).length > 0;
    return window.bytes.length > 0 && isConfigFile(path, window.bytes);
  },
  async read({ name, path, window }, options) {
    const files = window
      ? [{ path, opened: window }]
      : (await configFilesIn(path)).map((file) => ({ path: file }));
    return (await import('./read-clouddq.js')).readCloudDq(name, path, files, options);
  },
};
