import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';
import { findHeader, type TableRequest } from '../header.js';
import { filledCells, TITLE_ROWS } from '../row-shapes.js';
import { delimiterName, DELIMITERS } from './dialect.js';
import type { Layout, TextRow } from './layout.js';

/** Signs that text was cut in the wrong places. Each message names the option that would read it rightly. */

const CONFIRMING_ROWS = 10;

type LineOf = (row: TextRow) => string;

/** Throws where going on would check the wrong values, or end in advice to map a column that is there. */
export function refuseMisreading(layout: Layout, lineOf: LineOf, request: TableRequest): void {
  const { name } = request;
  const { header } = layout;
  const refuse = (problem: string): never => {
    throw new EdqCheckError('unbound-attributes', `${name} ${problem}`);
  };
  const longer = longerDelimiter(layout, lineOf, request);
  // In `a%,b%` the signs may be part of the values, but no value ends and starts as in `a~|~b`.
  if (longer !== undefined && longer === [...longer].reverse().join(''))
    refuse(`has ${delimiterAdvice(longer)}`);
  if (header.complete) return;
  const findsMore = (cells: string[]): boolean =>
    (findHeader([{ line: 1, cells }], { ...request, headerRow: undefined })?.found ?? 0) > header.found;
  for (const row of layout.rows.slice(0, TITLE_ROWS)) {
    const [first] = row.cells;
    if (/^"[^"]*" +[,;|\t]/.test(lineOf(row)))
      refuse(
        `has values that are padded with spaces outside their quotes, on line ${row.line}. Export it again without the padding.`,
      );
    const isWholeLine = filledCells(row) === 1 && lineOf(row).startsWith('"');
    if (isWholeLine && [...DELIMITERS.values()].some((delimiter) => findsMore(first.split(delimiter))))
      refuse(
        `has whole lines in one field: line ${row.line} is ${quote(first)} inside one pair of quotes. Excel saves this when it has put every line in column A. Use the file as it was first exported, or split it with Data > Text to Columns and save it again.`,
      );
    const line = lineOf(row);
    const fitting = separatorsIn(line).find(
      (separator) => separator !== layout.dialect.delimiter && findsMore(line.split(separator)),
    );
    if (fitting !== undefined && /^ {2,}$/.test(fitting))
      refuse(
        `has columns that are lined up with spaces, on line ${row.line}. Export it again with a delimiter, such as a comma.`,
      );
    // Any heading of several words has a space, so that is a delimiter only where no other was found.
    if (fitting !== undefined && (layout.width === 1 || fitting.includes(layout.dialect.delimiter)))
      refuse(`has ${delimiterAdvice(fitting)}`);
  }
}

export function warnOfMisreading(layout: Layout, lineOf: LineOf, request: TableRequest): Diagnostic[] {
  const { dialect, header, rows } = layout;
  const records = rows.filter(({ line }) => line > header.row.line);
  const warn = (code: string, row: TextRow | false | undefined, message: string): Diagnostic[] =>
    row ? [{ code, message, place: `${request.name}:${row.line}` }] : [];
  const longer = longerDelimiter(layout, lineOf, request);
  // Such quotes may be part of one value, but not of most in a column, and they are seldom the whole of it.
  const firstIn = (mark: string): TextRow | undefined => {
    const isQuoted = (cell = ''): boolean => cell.length > 1 && cell.startsWith(mark) && cell.endsWith(mark);
    const isCommon = header.row.cells.some(
      (_, column) => records.filter(({ cells }) => isQuoted(cells[column])).length * 2 > records.length,
    );
    return records.find(({ cells }) =>
      cells.some((cell) => (isCommon ? isQuoted(cell) : cell === mark + mark)),
    );
  };
  const paddingOf = ({ cells }: TextRow): string | undefined =>
    cells
      .slice(1)
      .map((cell) => /^ +(?=")/.exec(cell)?.[0])
      .find(Boolean);
  const padded = records.find(paddingOf);
  const padding = (dialect.spaced ? ' ' : '') + ((padded && paddingOf(padded)) ?? '');
  const [other, mark] = dialect.quote === 'single' ? ['double', '"'] : ['single', "'"];
  return [
    ...warn(
      'doubtful-delimiter',
      longer !== undefined && header.row,
      `The file may have ${delimiterAdvice(longer ?? '')}`,
    ),
    ...warn(
      'doubtful-quotes',
      request.quote === undefined && firstIn(mark),
      `Values stand in ${other} quotes, which were read as part of them. If they are not, add --quote ${other}.`,
    ),
    ...warn(
      'doubtful-quotes',
      padded,
      `A space stands before a quote, so the quotes were read as part of the value. If the space belongs to the delimiter, add --delimiter ${delimiterName(dialect.delimiter + padding)}.`,
    ),
  ];
}

const delimiterAdvice = (delimiter: string): string =>
  `${quote(delimiter)} between its columns. To read it so, add --delimiter ${delimiterName(delimiter)}.`;

/** The runs of signs and of spaces in a line, the commonest first. */
function separatorsIn(line: string): string[] {
  const counts = new Map<string, number>();
  for (const run of line.slice(0, 4096).match(/[^\p{L}\p{M}\p{N}"' ]+| +/gu) ?? [])
    counts.set(run, (counts.get(run) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0)).slice(0, 5);
}

/** Signs that stand round every delimiter of the header and of the first records. A delimiter that is only doubled does no harm. */
function longerDelimiter(
  { dialect: { delimiter }, header, rows }: Layout,
  lineOf: LineOf,
  request: TableRequest,
): string | undefined {
  if (request.delimiter !== undefined) return undefined;
  const lines = rows
    .filter(({ line }) => line >= header.row.line)
    .slice(0, CONFIRMING_ROWS)
    .map(lineOf);
  const longer = separatorsIn(lines[0]).find(
    (run) => run.includes(delimiter) && run.replaceAll(delimiter, '') !== '',
  );
  if (longer === undefined || lines.length < 2 || lines[0].replaceAll(longer, '').includes(delimiter))
    return undefined;
  const width = lines[0].split(longer).length;
  return lines.slice(1).filter((line) => line.split(longer).length === width).length * 2 > lines.length - 1
    ? longer
    : undefined;
}
