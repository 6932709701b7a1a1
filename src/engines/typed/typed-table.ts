import type { Layout, StagedTable } from '../../backends/backend.js';
import type { Shape } from '../../model/dialect.js';
import { EdqCheckError } from '../../model/error.js';
import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import type { Source } from '../../sources/source.js';
import { type ColumnType, TypeInference } from './type-inference.js';

export interface DeclaredColumn {
  readonly name: string;
  readonly type: ColumnType;
}

export interface NamedColumn {
  /** As SQL knows it. No two are alike. */
  readonly name: string;
  readonly declared: ColumnType | undefined;
}

interface TypedColumn extends NamedColumn, Pick<TypeInference, 'oddValue'> {
  readonly shape: Shape;
}

/** A loaded table of text, with the type that SQL gives each column. */
export interface TypedTable {
  readonly name: string;
  readonly source: Source;
  readonly staged: StagedTable;
  readonly columns: readonly TypedColumn[];
  /** Those that SQL can see. */
  readonly visible: readonly number[];
  /** Words that count as null. */
  readonly nulls: readonly string[];
}

export interface TypedRequest
  extends Pick<TypedTable, 'source' | 'staged' | 'visible' | 'nulls'>, Pick<Layout, 'onRecords'> {
  readonly columns: readonly NamedColumn[];
  /** Further columns to load, for findings to show. */
  readonly shown?: readonly number[];
}

/** A column with a declared type is loaded whether or not SQL reads it, since a value that does not fit is a finding. */
export async function loadTypedTable(name: string, request: TypedRequest): Promise<TypedTable> {
  const { source, staged, visible, nulls, shown = [], onRecords } = request;
  const inferences = request.columns.map(
    ({ declared }, column) =>
      new TypeInference(
        declared ?? (staged.declaredText?.[column] ? 'text' : undefined),
        staged.isTyped,
        nulls,
      ),
  );
  const declared = [...inferences.keys()].filter((column) => request.columns[column].declared !== undefined);
  await staged.load(name, {
    columns: [...new Set([...visible, ...declared, ...shown])],
    hasKinds: false,
    hasNulls: true,
    observers: new Map(visible.map((column) => [column, inferences[column]])),
    onRecords,
  });
  const columns = request.columns.map((column, at) => ({
    ...column,
    shape: inferences[at].shape,
    oddValue: inferences[at].oddValue,
  }));
  return { name, source, staged, columns, visible, nulls };
}

export function findColumn(
  { columns }: { readonly columns: readonly Pick<NamedColumn, 'name'>[] },
  name: string,
): number {
  return columns.findIndex((column) => nameKey(column.name) === nameKey(name));
}

/** `subject` starts the sentence that says there is none. */
export function requireColumn(
  table: Parameters<typeof findColumn>[0],
  name: string,
  subject: string,
): number {
  const column = findColumn(table, name);
  if (column >= 0) return column;
  const names = table.columns.map((other) => other.name);
  const advice = didYouMean(name, names) || ` Its columns are ${quoteAll(names)}.`;
  throw new EdqCheckError('missing-column', `${subject} has no column ${quote(name)}.${advice}`);
}
