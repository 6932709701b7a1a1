import { summaryReport } from './output.js';

/** JSON leaves these characters as they are, but a terminal may obey them. */
const STEERING = /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

export function safeJson(value: object): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(STEERING, escape)}\n`;
}

export const openReport = summaryReport(({ summary }) => safeJson(summary));
