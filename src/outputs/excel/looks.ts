import type { Alignment, Fill, Font, Style } from 'exceljs';
import { textWidth } from '../../model/text-width.js';

export const COLOURS = {
  main: 'FF1F3864',
  note: 'FF595959',
  line: 'FFD9D9D9',
  white: 'FFFFFFFF',
} as const;

export const FONT = { name: 'Calibri', size: 11 } as const;
export const RULED = { bottom: { style: 'thin', color: { argb: COLOURS.line } } } as const;
export const LINE_HEIGHT = 15;
/** Excel allows a row 409 points. */
const MOST_LINES = 26;

const LEFT: Partial<Alignment> = { horizontal: 'left', vertical: 'middle', indent: 1, wrapText: true };
const RIGHT: Partial<Alignment> = { ...LEFT, horizontal: 'right' };

export function solid(argb: string): Fill {
  return { type: 'pattern', pattern: 'solid', fgColor: { argb } };
}

function font(argb: string, more: Partial<Font> = {}): Partial<Font> {
  return { ...FONT, color: { argb }, ...more };
}

// In the text format, a value such as =1+2 stays text even when someone edits its cell.
const plain = { font: FONT, numFmt: '@', alignment: LEFT };
const text = { ...plain, border: RULED };
const heading = { ...plain, font: font(COLOURS.white, { bold: true }), fill: solid(COLOURS.main) };
const banner = { ...plain, font: font(COLOURS.white, { bold: true, size: 14 }) };

/** One object for each look, since exceljs knows a style that it has seen by its identity. */
export const LOOKS = {
  text,
  count: { ...text, numFmt: '#,##0', alignment: RIGHT },
  position: { ...text, numFmt: '0', font: font(COLOURS.note) },
  share: { ...text, numFmt: '[=0]0%;[<0.001]"<0.1%";0.0%', alignment: RIGHT },
  note: { ...text, font: font(COLOURS.note) },
  good: { ...text, font: font('FF1E6B34') },
  bad: { ...text, font: font('FF9C0006'), fill: solid('FFFFC7CE') },
  doubtful: { ...text, font: font('FF7F4F00'), fill: solid('FFFFEB9C') },
  heading,
  numberHeading: { ...heading, alignment: RIGHT },
  title: { ...plain, font: font(COLOURS.main, { bold: true, size: 20 }) },
  section: { ...plain, font: font(COLOURS.main, { bold: true, size: 13 }) },
  passed: { ...banner, fill: solid('FF1E6B34') },
  failed: { ...banner, fill: solid('FFB3261E') },
} satisfies Record<string, Partial<Style>>;

export type Look = keyof typeof LOOKS;

/** An estimate for wrapped text, since LibreOffice does not fit rows on opening, nor Excel merged cells. */
export function lineCount(content: string, columnWidth: number): number {
  const room = columnWidth - 3;
  if (content.length * 2 <= room && !content.includes('\n')) return 1;
  let lines = 0;
  for (const paragraph of content.slice(0, MOST_LINES * columnWidth).split('\n')) {
    let used = 0;
    lines++;
    for (const width of paragraph.split(' ').map(textWidth)) {
      if (used > 0 && used + width > room) [lines, used] = [lines + 1, 0];
      lines += Math.max(0, Math.ceil(width / room) - 1);
      used += (width > room ? width % room : width) + 1;
    }
  }
  return Math.min(lines, MOST_LINES);
}
