import type { Format } from '../format.js';

export const BOOMI: Format = {
  name: 'Boomi',
  description: 'a Boomi model (.xml)',
  endings: ['.xml'],
  options: [],
  recognises: ({ window }) => window !== undefined && isXml(window.bytes),
  read: async ({ name, path, window }, options) =>
    (await import('./read-boomi.js')).readBoomi(name, path, window!, options),
};

/** Whether a file opens with a tag, in any Unicode encoding or code page. */
function isXml(head: Buffer): boolean {
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*</.test(head.toString('latin1', 0, 4096).replaceAll('\0', ''));
}
