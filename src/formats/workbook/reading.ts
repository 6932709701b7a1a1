import type { Diagnostic } from '../../model/error.js';
import type { Book } from './book.js';
import type { CHECKS } from './layouts.js';
import type { Lists } from './lists.js';
import type { Names } from './names.js';
import type { Row } from './rows.js';
import type { RuleAsRead } from './rules.js';

/** What the reader saw on its way to a rule set: the cells behind the rules, for the tools that help to write them. */
export interface WorkbookReading {
  readonly book: Book;
  /** The names of the sheets that were read as Rules, Checks and the like. */
  readonly usedSheets: readonly string[];
  readonly checkRows: readonly Row<typeof CHECKS>[];
  readonly names: Names;
  readonly lists: Lists;
  readonly enabled: readonly RuleAsRead[];
  readonly warnings: readonly Diagnostic[];
}
