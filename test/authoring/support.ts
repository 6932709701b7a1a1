import { expect } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { type Sheets, workbook } from '../support/rules.js';

/** Runs a command beside `rules.xlsx`, and holds its output to the width of a terminal. */
export async function command(words: string, sheets: Sheets, files = {}) {
  const result = await cli(words.split(' '), folder({ 'rules.xlsx': workbook(sheets), ...files }));
  if (!words.includes('--json'))
    for (const line of result.stdout.split('\n')) expect(line.length, line).toBeLessThanOrEqual(80);
  return { ...result, text: result.stdout.replace(/\s+/g, ' ') };
}
