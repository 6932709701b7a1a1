import type { Format } from '../format.js';

export const DVE: Format = {
  name: 'DVE',
  description: 'a DVE dischema (.json)',
  endings: ['.dischema.json'],
  options: ['params'],
  recognises: ({ path, window }) => window !== undefined && isDischema(path, window.bytes),
  read: async ({ name, path }, options) =>
    (await import('./read-dischema.js')).readDischema(name, path, options),
};

/** By its name, or by a first key or a `contract` that a dischema would have. */
function isDischema(path: string, head: Buffer): boolean {
  const text = head.toString('latin1');
  if (!/^(\xef\xbb\xbf)?\s*\{/.test(text)) return /\.dischema\.json$/i.test(path) && head.length > 0;
  return /\.dischema\.json$/i.test(path) || /"(contract|transformations|types)"\s*:\s*\{/.test(text);
}
