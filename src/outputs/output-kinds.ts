import { extname } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { findingsFile } from './findings/finding-lines.js';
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
async function reportKind(path: string): Promise<OpenOutput> {
  const load = KINDS.get(extname(path).toLowerCase());
  if (load !== undefined) return (await load()).openReport;
  const endings = [...KINDS.keys()].join(', ');
  throw new EdqCheckError(
    'bad-option',
    `--report cannot tell what to write to ${path}. End the name in one of ${endings}.`,
  );
}

/** An option that names files, and what is written to each. */
interface OutputKind {
  readonly option: 'errorsFile' | 'dqSummaryFile' | 'reportFiles';
  load(path: string): OpenOutput | Promise<OpenOutput>;
}

export const OUTPUT_KINDS: readonly OutputKind[] = [
  { option: 'errorsFile', load: findingsFile },
  { option: 'dqSummaryFile', load: async (path) => (await import('./dq-summary.js')).dqSummaryReport(path) },
  { option: 'reportFiles', load: reportKind },
];
