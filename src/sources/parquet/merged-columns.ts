import type { FileColumn, ParquetFile } from './footer.js';

export interface Part extends ParquetFile {
  /** From the `name=value` folders that it lies in. */
  readonly folderValues: ReadonlyMap<string, string | null>;
}

export interface PartColumns extends Part {
  readonly columns: readonly FileColumn[];
}

/** Where a part has a column: at a position in its file, or as one value for all its records. */
export type Origin = number | { readonly value: string | null };

export interface MergedColumn {
  readonly name: string;
  /** For each part. Undefined where it lacks the column. */
  readonly origins: readonly (Origin | undefined)[];
}

/** Matches the columns of parts by name. Letter case counts only where a part has names that differ in nothing else. */
export function mergedColumns(parts: readonly PartColumns[]): MergedColumn[] {
  const twins = new Set<string>();
  for (const { columns } of parts) {
    const seen = new Set<string>();
    for (const { name } of columns) (seen.has(name.toLowerCase()) ? twins : seen).add(name.toLowerCase());
  }
  const keyOf = (name: string): string => (twins.has(name.toLowerCase()) ? name : name.toLowerCase());
  const merged = new Map<string, { name: string; origins: (Origin | undefined)[] }>();
  const originsOf = (name: string, repeat: number): (Origin | undefined)[] => {
    const key = `${repeat} ${keyOf(name)}`;
    const column = merged.get(key) ?? { name, origins: parts.map(() => undefined) };
    merged.set(key, column);
    return column.origins;
  };
  parts.forEach(({ columns }, part) => {
    const repeats = new Map<string, number>();
    columns.forEach(({ name }, position) => {
      const repeat = repeats.get(name) ?? 0;
      repeats.set(name, repeat + 1);
      originsOf(name, repeat)[part] = position;
    });
  });
  // Some writers keep a folder's column in the file too, where it has its type.
  parts.forEach(({ folderValues }, part) => {
    for (const [name, value] of folderValues) originsOf(name, 0)[part] ??= { value };
  });
  return [...merged.values()];
}
