import { extname } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import type { OpenOutput } from './output.js';

const KINDS = new Map<string, () => Promise<{ openReport: OpenOutput }>>([
  ['.html', () => import('./html/html-report.js')],
  ['.htm', () => import('./html/html-report.js')],
  ['.xml', () => import('./junit.js')],
  ['.md', () => import('./markdown.js')],
  ['.xlsx', () => import('./excel/excel-report.js')],
  ['.json', () => import('./summary-json.js')],
]);

/** The kind of report is told by the ending of its name. */
export async function reportKind(path: string): Promise<OpenOutput> {
  const load = KINDS.get(extname(path).toLowerCase());
  if (load !== undefined) return (await load()).openReport;
  const endings = [...KINDS.keys()].join(', ');
  throw new EdqCheckError(
    'bad-option',
    `--report cannot tell what to write to ${path}. End the name in one of ${endings}.`,
  );
}
