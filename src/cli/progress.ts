import { statSync } from 'node:fs';
import { counted, formatCount } from '../model/names.js';
import { clip } from '../outputs/terminal/terminal-text.js';
import type { Progress } from '../run/check-source.js';
import { showStatus } from './terminal.js';

const FIRST_AFTER_MILLISECONDS = 400;
const EVERY_MILLISECONDS = 150;

/** A run that ends quickly shows nothing. */
export function progressLine(): (progress: Progress) => void {
  let due = performance.now() + FIRST_AFTER_MILLISECONDS;
  return ({ source, bytesRead, records, invalid }) => {
    if (performance.now() < due) return;
    due = performance.now() + EVERY_MILLISECONDS;
    const size =
      typeof source.file === 'string' ? (statSync(source.file, { throwIfNoEntry: false })?.size ?? 0) : 0;
    const share = bytesRead < size ? `${Math.floor((bytesRead * 100) / size)}%, ` : '';
    const text = `Checking ${clip(source.name, 24)}: ${share}${counted(records, 'record')}, ${formatCount(invalid)} invalid`;
    showStatus(clip(text, (process.stderr.columns || 80) - 1));
  };
}
