import { type NumberFormat, parseNumberFormat, PLAIN } from './number-format.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

interface CellStyle {
  readonly parent?: string;
  readonly dataStyle?: string;
  bold?: boolean;
}

/** The parts of a data style that matter, as they are written in an Excel format code. */
const CODE_PARTS: Readonly<Record<string, string>> = {
  day: 'd',
  month: 'mmm',
  year: 'y',
  hours: 'h',
  minutes: 'h',
  seconds: 's',
};

/** Gathers cell styles and number formats from the XML events of an OpenDocument file. */
export class OdsStyles {
  private readonly cellStyles = new Map<string | undefined, CellStyle>();
  private readonly formats = new Map<string | undefined, NumberFormat>();
  private cellStyle: CellStyle | undefined;
  private embedAt: number | undefined;
  private dataStyle: { readonly name?: string; readonly elapsed: boolean; code: string } | undefined;

  open(tag: string, attributes: Attributes): void {
    const { name } = attributes;
    if (tag === 'style' && attributes.family === 'table-cell') {
      this.cellStyle = { parent: attributes['parent-style-name'], dataStyle: attributes['data-style-name'] };
      this.cellStyles.set(name, this.cellStyle);
    } else if (tag === 'text-properties' && this.cellStyle && attributes['font-weight']) {
      this.cellStyle.bold = /bold|[6-9]00/.test(attributes['font-weight']);
    } else if (tag === 'boolean-style') {
      this.formats.set(name, { kind: 'boolean' });
    } else if (/^(number|date|time)-style$/.test(tag)) {
      this.dataStyle = { name, elapsed: attributes['truncate-on-overflow'] === 'false', code: '' };
    } else if (this.dataStyle && tag === 'number') {
      const digits = Math.min(Number(attributes['min-integer-digits']) || 0, 255);
      this.dataStyle.code += attributes.grouping === 'true' ? '#' : '0'.repeat(Math.max(digits, 0));
    } else if (this.dataStyle && Object.hasOwn(CODE_PARTS, tag)) {
      this.dataStyle.code += CODE_PARTS[tag];
    } else if (this.dataStyle && tag === 'embedded-text') {
      this.embedAt = Number(attributes.position);
    }
  }

  /** Text between digits, as in `00000-0000`, is placed by the count of digits to its right. */
  text(text: string): void {
    if (!this.dataStyle || this.embedAt === undefined) return;
    const { code } = this.dataStyle;
    const zeros = [...code.matchAll(/0/g)];
    const at = zeros[zeros.length - this.embedAt]?.index ?? code.length;
    this.dataStyle.code = `${code.slice(0, at)}${text}${code.slice(at)}`.slice(0, 255);
    this.embedAt = undefined;
  }

  close(tag: string): void {
    if (tag === 'style') this.cellStyle = undefined;
    if (!this.dataStyle || !tag.endsWith('-style')) return;
    const { name, elapsed, code } = this.dataStyle;
    this.formats.set(name, elapsed ? { kind: 'duration' } : parseNumberFormat(code));
    this.dataStyle = undefined;
  }

  format(style: string | undefined): NumberFormat {
    return this.formats.get(this.inherited(style, 'dataStyle')) ?? PLAIN;
  }

  isBold(style: string | undefined): boolean {
    return this.inherited(style, 'bold') ?? false;
  }

  private inherited<K extends keyof CellStyle>(name: string | undefined, key: K): CellStyle[K] {
    let style = this.cellStyles.get(name);
    // The bound ends a circle of parents.
    for (let step = 0; style && style[key] === undefined && step < 20; step++) {
      style = this.cellStyles.get(style.parent);
    }
    return style?.[key];
  }
}
