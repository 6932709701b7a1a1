/**
 * What a file says a value is. A real `number` has a point as its decimal sign and a real `date` is in ISO form,
 * whatever the rules expect of text.
 */
export type ValueKind = 'text' | 'number' | 'date';

export type DecimalSign = '.' | ',';
