import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Diagnostic } from '../model/error.js';
import { counted, formatCount } from '../model/names.js';
import type { Progress } from '../model/options.js';
import { clip, type Paint, painter, printable, wrap } from '../outputs/terminal/terminal-text.js';
import { fileProblem } from '../system/files.js';

const FIRST_AFTER_MILLISECONDS = 400;
const EVERY_MILLISECONDS = 150;

export const EXIT = { passed: 0, failed: 1, broken: 2 } as const;

export const STDOUT = 1;
export const STDERR = 2;

let statusShown = false;

export function isTerminal(descriptor: number): boolean {
  return isatty(descriptor) && process.env.TERM !== 'dumb';
}

export function paintFor(descriptor: number): Paint {
  return painter(isTerminal(descriptor) && !process.env.NO_COLOR);
}

/** A reader that has gone away (`| head`) is no fault of the run, but a full disk is. */
export function watchStreams(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    printError(`Cannot write to standard output: ${fileProblem(error)}`);
    process.exit(EXIT.broken);
  });
}

/** One line on standard error that the next one replaces. The empty string removes it. */
export function showStatus(text: string): void {
  if (statusShown || text !== '') writeError(`\r\x1b[K${text}`);
  statusShown = text !== '';
}

export function printError(message: string): void {
  printLabelled(paintFor(STDERR)('red', 'Error:'), 'Error:', message);
}

/** A line of its own on standard error, about the program rather than the data. */
export function printNote(text: string): void {
  showStatus('');
  writeError(`\n${paintFor(STDERR)('dim', printable(text))}\n`);
}

export function printWarning({ place, message }: Diagnostic): void {
  printLabelled(
    paintFor(STDERR)('yellow', 'Warning:'),
    'Warning:',
    place === null ? message : `${place}: ${message}`,
  );
}

/**
 * Lines are wrapped only for a terminal: in a log, each fault stays on one line.
 * A deeply indented line is an excerpt or its caret, which must stay aligned.
 */
function printLabelled(painted: string, label: string, message: string): void {
  const width = isTerminal(STDERR) ? Math.max(40, Math.min(process.stderr.columns, 100)) : undefined;
  const lines = `${label} ${message}`.split('\n').flatMap((line) => {
    if (width === undefined || line.startsWith('    ')) return [printable(line)];
    const indent = line.startsWith(' ') ? '    ' : '  ';
    return wrap(line, width - indent.length).map((part, index) => (index === 0 ? part : indent + part));
  });
  showStatus('');
  writeError(`${lines.join('\n').replace(label, painted)}\n`);
}

/** Synchronous, so that nothing is lost when the process exits right after. */
function writeError(text: string): void {
  if (isatty(STDERR)) return void process.stderr.write(text);
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(STDERR, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
    }
  }
}

/** A run that ends quickly shows nothing. */
export function progressLine(): (progress: Progress) => void {
  let due = performance.now() + FIRST_AFTER_MILLISECONDS;
  return ({ input, fraction, records, invalid }) => {
    if (performance.now() < due) return;
    due = performance.now() + EVERY_MILLISECONDS;
    const share = fraction !== null && fraction < 1 ? `${Math.floor(fraction * 100)}%, ` : '';
    const text = `Checking ${clip(input, 24)}: ${share}${counted(records, 'record')}, ${formatCount(invalid)} invalid`;
    showStatus(clip(text, (process.stderr.columns || 80) - 1));
  };
}
