import { escapeMarkup, plainText } from '../plain-text.js';

/** In hundredths of the bar: one failure in a million must still be seen. */
const LEAST_WIDTH = 1;

const MOST_CHARACTERS = 1200;

/** HTML that is safe to place in the page as it stands. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Whatever is put in is escaped and bounded, unless it is `Markup`. `false` and null put in nothing. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  const parts = template.map((part, index) => part.replace(/\n\s+/g, '\n') + render(contents[index]));
  return new Markup(parts.join(''));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return escapeMarkup(plainText(String(content), MOST_CHARACTERS));
}

/**
 * Segments by their class, as shares of `whole`. It is SVG because the page's policy allows no inline styles,
 * and it is hidden from screen readers because the same numbers always stand beside it.
 */
export function bar(segments: Readonly<Record<string, number>>, whole: number): Markup {
  const shown = Object.entries(segments).filter(([, count]) => count > 0);
  const widths = shown.map(([, count]) => Math.max(LEAST_WIDTH, (100 * count) / Math.max(whole, 1)));
  const total = widths.reduce((sum, width) => sum + width, 0);
  const scale = 100 / Math.max(100, total);
  let start = 0;
  const rectangles = shown.map(([name], index) => {
    const width = widths[index] * scale;
    start += width;
    return markup`<rect class="${name}" x="${(start - width).toFixed(2)}%" width="${width.toFixed(2)}%" height="100%"/>`;
  });
  return markup`<svg class="bar" aria-hidden="true">${rectangles}</svg>`;
}
