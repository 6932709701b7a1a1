import { booleanCell, isoDateCell, numberCell, textCell, UNSAVED } from './cell-text.js';
import { type NumberFormat, PLAIN } from './number-format.js';
import type { Attributes } from './ods-styles.js';
import type { Cell } from './sheet.js';

const DURATION = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

/** `shown` is the text of the cell's paragraphs, if it has any. */
export function odsCell(
  attributes: Attributes,
  shown: string | undefined,
  format: NumberFormat,
): Cell | undefined {
  const type = attributes['value-type'];
  const text = attributes['string-value'] || shown || '';
  if (attributes.error !== undefined || type === 'error') return { text: shown ?? text, kind: 'error' };
  const { value, 'date-value': date, 'boolean-value': truth, 'time-value': time = '' } = attributes;
  if (type === 'boolean' && truth !== undefined) return booleanCell(/^(true|1)$/i.test(truth));
  if (type === 'date' && date !== undefined) return isoDateCell(date, format);
  const duration = type === 'time' ? DURATION.exec(time) : null;
  if (duration !== null) {
    const [days, hours, minutes, seconds] = duration.slice(2).map((part = '0') => Number(part));
    const length = days + hours / 24 + minutes / 1440 + seconds / 86_400;
    return numberCell(
      duration[1] ? -length : length,
      { kind: format.kind === 'time' ? 'time' : 'duration' },
      false,
    );
  }
  if (type === 'percentage' && value) return numberCell(Number(value), { kind: 'percent' }, false);
  if (type !== 'string' && value) return numberCell(Number(value), type === 'float' ? format : PLAIN, false);
  const unsaved = attributes.formula !== undefined && type !== 'string' && shown === undefined;
  return unsaved ? UNSAVED : textCell(text);
}
