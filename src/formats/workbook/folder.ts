import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { EdqCheckError } from '../../model/error.js';
import { nameKey, quote } from '../../model/names.js';
import { readTextFile, readWholeFile } from '../../sources/read-file.js';
import { isOutside } from '../../system/files.js';
import type { Problems } from '../problems.js';

/**
 * The files beside the rules, and the record of all that were read. Names from a workbook are untrusted,
 * so they are only ever compared with a listing, and never made into a path.
 */
export class RulesFolder {
  readonly filesRead = new Set<string>();
  private readonly listings = new Map<string, Promise<string[]>>();

  constructor(private readonly path: string) {}

  /** The files of the folder, or of a folder in it. */
  list(inner = ''): Promise<string[]> {
    const listing =
      this.listings.get(inner) ??
      readdir(join(this.path, inner), { withFileTypes: true }).then(
        (entries) => entries.flatMap((entry) => (entry.isDirectory() ? [] : [entry.name])).sort(),
        () => [],
      );
    this.listings.set(inner, listing);
    return listing;
  }

  /** The files with this name and one of these endings, in any letter case, the closest match first. */
  async find(name: string, endings: readonly string[], inner = ''): Promise<string[]> {
    const files = await this.list(inner);
    const matches = endings.flatMap((ending) => [
      ...files.filter((file) => file === name + ending),
      ...files.filter((file) => nameKey(file) === nameKey(name + ending)),
    ]);
    return [...new Set(matches)].map((file) => join(inner, file));
  }

  /** The path of a listed file, which must not be a link to somewhere else. */
  async pathOf(file: string): Promise<string> {
    const path = join(this.path, file);
    if (await this.holds(path).catch(() => false)) return path;
    throw new EdqCheckError(
      'outside-folder',
      `${quote(file)} is not an ordinary file within the folder of the rules. Put a copy of the file there.`,
    );
  }

  async readBytes(path: string): Promise<Buffer> {
    const bytes = await readWholeFile(path);
    this.filesRead.add(path);
    return bytes;
  }

  async readText(path: string, problems: Problems): Promise<string> {
    const { text, warnings } = await readTextFile(path);
    this.filesRead.add(path);
    problems.add({ warnings });
    return text;
  }

  private async holds(path: string): Promise<boolean> {
    return !isOutside(await realpath(this.path), await realpath(path)) && (await stat(path)).isFile();
  }
}
