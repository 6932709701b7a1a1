import type { Diagnostic } from '../../model/error.js';

/** By sheet, row and column. Those with no place come first, and those in other files last. */
export function inCellOrder(diagnostics: readonly Diagnostic[], sheets: readonly string[]): Diagnostic[] {
  const ranks = new Map(['', ...sheets].map((sheet, rank) => [sheet, rank]));
  const keyed = diagnostics.map((diagnostic) => {
    const place = diagnostic.place ?? '';
    const [, sheet = place, letters = '', line = '0'] = /^(.*)[!:]([A-Z]*)(\d+)$/s.exec(place) ?? [];
    if (!ranks.has(sheet)) ranks.set(sheet, ranks.size);
    return {
      diagnostic,
      rank: ranks.get(sheet) ?? 0,
      line: Number(line),
      column: parseInt(`0${letters}`, 36),
    };
  });
  keyed.sort((a, b) => a.rank - b.rank || a.line - b.line || a.column - b.column);
  return keyed.map(({ diagnostic }) => diagnostic);
}
