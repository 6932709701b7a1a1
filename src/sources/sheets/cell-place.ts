export function columnLetters(column: number): string {
  const before = column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1);
  return before + String.fromCharCode(65 + (column % 26));
}

export function cellPlace(sheet: string, column: number, line: number): string {
  return `${sheet}!${columnLetters(column)}${line}`;
}
