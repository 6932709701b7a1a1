import { isXml } from '../../sources/xml/signature.js';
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
