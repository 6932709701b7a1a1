import type { Finding } from '../../model/finding.js';
import type { OutputContext } from '../output.js';
import type { TableColumn } from './long-table.js';
import type { Cell } from './sheet.js';

interface FindingColumn extends TableColumn {
  readonly cell: (finding: Finding) => Cell;
}

/** Where a finding lies, which opens each row of both kinds of table. */
export const PLACE_COLUMNS: readonly FindingColumn[] = [
  { heading: 'File', widest: 28, omit: 'if-constant', frozen: true, cell: ({ input }) => input },
  { heading: 'Record', frozen: true, cell: ({ record }) => ({ value: record, look: 'position' }) },
  {
    heading: 'Line',
    omit: 'if-empty',
    frozen: true,
    cell: ({ line }) => ({ value: line, look: 'position' }),
  },
];

const ENTITY_COLUMNS: readonly FindingColumn[] = [
  { heading: 'Entity', cell: ({ entity }) => entity ?? null },
  { heading: 'Category', cell: ({ category }) => category ?? null },
];

export function findingColumns({ keys, hasEntities }: OutputContext): FindingColumn[] {
  return [
    ...PLACE_COLUMNS,
    ...(hasEntities ? ENTITY_COLUMNS : []),
    ...keys.map((name): FindingColumn => ({ heading: name, cell: ({ key }) => key?.[name] ?? null })),
    { heading: 'Rule', cell: ({ ruleId }) => ruleId },
    { heading: 'Label', omit: 'if-empty', cell: ({ label }) => label },
    { heading: 'Severity', omit: 'if-empty', cell: ({ severity }) => severity },
    { heading: 'Column', cell: ({ column }) => column },
    { heading: 'Value', cell: ({ value }) => value },
    { heading: 'Message', widest: 80, cell: ({ message }) => message },
    { heading: 'Code', omit: 'if-empty', cell: ({ code }) => code },
    { heading: 'Attribute', omit: 'if-empty', cell: ({ attribute }) => attribute },
  ];
}
