import { quote } from '../../model/names.js';
import type { AttributeColumn } from '../../model/rule-set.js';
import { Catalogue } from './catalogue.js';
import type { ATTRIBUTES } from './layouts.js';
import type { Problems } from '../problems.js';
import { isGiven, type Rows } from './rows.js';

export function readAttributes({ rows }: Rows<typeof ATTRIBUTES>, problems: Problems): AttributeColumn[] {
  const tags = new Catalogue<string>('attribute');
  return rows.flatMap((row) => {
    const [tag, column] = [row.field('Attribute'), row.field('Column')];
    problems.add(row);
    if (!isGiven(tag, problems, 'Type the tag that rules use for this column, such as a1.')) return [];
    tags.define(tag, column.trimmed, problems);
    // A sheet that only describes its attributes is no fault: --map can still bind them.
    if (column.state === 'no-column') {
      const message = `There is no column ${quote(column.header)}, so this sheet binds no attribute. Add it, or use --map.`;
      problems.warn('missing-column', column.place, message);
    }
    return column.state === 'filled' ? [{ tag: tag.trimmed, column: column.trimmed }] : [];
  });
}
