import { resolve } from 'node:path';
import type { Cluster } from '../../../backends/backend.js';
import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import { nameKey, nearestName, quote, quoteAll } from '../../../model/names.js';
import { fileSource } from '../../../sources/file-source.js';
import { bareName, type Source } from '../../../sources/source.js';
import type { TableNeed } from '../steps/step-needs.js';
import type { TablePath } from '../steps/steps.js';

/** Decides which file is each table. */
export class TableFiles {
  /** Those that a step reads: the data files in their order, then those of `--ref`. */
  readonly used: readonly Source[];
  readonly warnings: Diagnostic[] = [];
  private readonly refs = new Map<string, Source>();
  /** The tables that are left to a cluster's catalog, by their whole names. */
  private readonly catalog = new Map<string, Source>();
  /** The one data file, when it serves the one table that has no other. */
  private standIn: { readonly name: string; readonly source: Source } | undefined;

  constructor(
    readonly needs: readonly TableNeed[],
    private readonly data: readonly Source[],
    refs: Readonly<Record<string, string>>,
    cluster: Cluster | undefined,
  ) {
    for (const [name, path] of Object.entries(refs)) {
      const same = [...data, ...this.refs.values()].find(
        (other) => other.path && resolve(other.path) === resolve(path),
      );
      this.refs.set(nameKey(name), same ?? fileSource(path));
    }
    const lacking = needs.filter(({ path }) => this.at(path) === undefined);
    const names = [...new Set(lacking.map(({ path }) => lastKey(path)))];
    if (names.length === 1 && data.length === 1 && this.needsOf(data[0]).length === 0)
      this.standIn = { name: names[0], source: data[0] };
    else if (cluster)
      for (const { path } of lacking)
        this.catalog.set(nameKey(path.join('.')), fileSource(cluster.tableName(path)));
    else if (lacking.length > 0) throw this.noFiles(lacking);
    needs.forEach(({ path }) => this.refuseTwins(path));
    this.used = [...new Set([...data, ...this.refs.values(), ...this.catalog.values()])].filter(
      (source) => this.needsOf(source).length > 0,
    );
    this.warnOfUnused(Object.keys(refs));
    this.used.forEach((source) => this.warnOfSharing(source));
  }

  /** A `--ref` may name a table by more than its last part, to tell it from another. */
  at(path: TablePath): Source | undefined {
    const byRef = path.map((_, from) => this.refs.get(nameKey(path.slice(from).join('.')))).find(Boolean);
    return (
      byRef ??
      this.named(path).at(0) ??
      (this.standIn?.name === lastKey(path) ? this.standIn.source : this.catalog.get(nameKey(path.join('.'))))
    );
  }

  isCatalogs(source: Source): boolean {
    return [...this.catalog.values()].includes(source);
  }

  needsOf(source: Source): TableNeed[] {
    return this.needs.filter(({ path }) => this.at(path) === source);
  }

  private named(path: TablePath): Source[] {
    return this.data.filter(({ name }) => nameKey(bareName(name)) === lastKey(path));
  }

  private refuseTwins(path: TablePath): void {
    const twins = this.named(path);
    if (twins.length < 2 || [...this.refs.values()].some((source) => source === this.at(path))) return;
    const message = `The table ${path.join('.')} could be any of ${quoteAll(twins.map(({ name }) => name))}. Give only one of them.`;
    throw new EdqCheckError('ambiguous-table', message);
  }

  private noFiles(lacking: readonly TableNeed[]): EdqCheckError {
    const spare = this.data.filter((source) => this.needsOf(source).length === 0).map(({ name }) => name);
    const firsts = lacking.filter(
      (need) => lacking.find(({ path }) => lastKey(path) === lastKey(need.path)) === need,
    );
    const faults = firsts.map(({ path, place }) => {
      const name = path[path.length - 1];
      const near = nearestName(name, spare.map(bareName));
      const file = spare.find((other) => bareName(other) === near) ?? 'FILE';
      const message = `No file is the table ${path.join('.')}. Give a data file named like ${name}.csv, or add --ref ${name}=${file}`;
      return { code: 'missing-table', place, message };
    });
    return new EdqCheckError(
      'missing-table',
      'The rules need tables that this run does not have. To run only some rules, use --only.',
      faults,
    );
  }

  private warnOfUnused(refNames: readonly string[]): void {
    for (const { name } of this.data.filter((source) => !this.used.includes(source))) {
      const message = `No selected rule reads a table named ${quote(bareName(name))}, so this file was not checked.`;
      this.warnings.push({ code: 'not-checked', message, place: name });
    }
    for (const name of refNames.filter(
      (ref) => !this.used.some((source) => source === this.refs.get(nameKey(ref))),
    )) {
      const message = `--ref gives ${quote(name)}, but no selected rule reads a table of that name.`;
      this.warnings.push({ code: 'unused-reference', message, place: null });
    }
  }

  private warnOfSharing(source: Source): void {
    const paths = this.needsOf(source).flatMap(({ path }) =>
      path.length > 1 ? path.slice(-2).join('.') : [],
    );
    const names = [...new Map(paths.map((name) => [nameKey(name), name])).values()];
    if (names.length < 2 || [...this.refs.values()].includes(source)) return;
    const message = `This file serves as each of ${quoteAll(names)}. If they are different tables, add --ref ${names[1]}=FILE`;
    this.warnings.push({ code: 'shared-table', message, place: source.name });
  }
}

function lastKey(path: TablePath): string {
  return nameKey(path[path.length - 1]);
}
