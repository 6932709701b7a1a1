import { escapeMarkup, plainText } from '../plain-text.js';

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
