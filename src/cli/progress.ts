import { counted, formatCount } from '../model/names.js';
import type { Progress } from '../model/options.js';
import { clip } from '../outputs/terminal/terminal-text.js';
import { showStatus } from './terminal.js';

const FIRST_AFTER_MILLISECONDS = 400;
const EVERY_MILLISECONDS = 150;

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
