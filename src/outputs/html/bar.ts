import { type Markup, markup } from './markup.js';

/** In hundredths of the bar: one failure in a million must still be seen. */
const LEAST_WIDTH = 1;

/**
 * Segments by their class, as shares of `whole`. It is SVG because the page's policy allows no inline styles,
 * and it is hidden from screen readers because the same numbers always stand beside it.
 */
export function bar(segments: Readonly<Record<string, number>>, whole: number): Markup {
  const shown = Object.entries(segments).filter(([, count]) => count > 0);
  const widths = shown.map(([, count]) => Math.max(LEAST_WIDTH, (100 * count) / Math.max(whole, 1)));
  const scale =
    100 /
    Math.max(
      100,
      widths.reduce((sum, width) => sum + width, 0),
    );
  let start = 0;
  const rectangles = shown.map(([name], index) => {
    const width = widths[index] * scale;
    start += width;
    return markup`<rect class="${name}" x="${(start - width).toFixed(2)}%" width="${width.toFixed(2)}%" height="100%"/>`;
  });
  return markup`<svg class="bar" aria-hidden="true">${rectangles}</svg>`;
}
