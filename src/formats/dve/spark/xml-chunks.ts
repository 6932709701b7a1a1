import { EdqCheckError } from '../../../model/error.js';
import { MIB } from '../../../model/limits.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';
import type { Reading } from '../readers/reading.js';
import { RecordParser } from '../readers/xml-record-parser.js';
import type { Listing } from '../../../backends/spark/readers/cluster-files.js';
import { type ClusterText, decoded } from '../../../backends/spark/readers/cluster-text.js';
import { hasOddBytes } from './raw-sql.js';
import { BALANCED, FORBIDDEN_CHARACTER, HOLLOW, SOUND_TOKENS } from './xml-patterns.js';

/** An executor needs several times this much to take a file in one chunk. */
const MOST_UNCUT_BYTES = 64 * MIB;
const MARK_BYTES = 3;

/** XML in chunks that can be read side by side: the parts of a folder, or one file cut after each end tag of some element. */
export class XmlChunks {
  private readonly checked = new Map<string, string | undefined>();

  constructor(
    private readonly files: ClusterText,
    private readonly listing: Listing,
  ) {}

  get areParts(): boolean {
    return this.listing.count > 1;
  }

  /** A query for `__text` in the order of `__file`, `__start` and `__row`. Undefined unless each file is well-formed. */
  async query(reading: Reading, recordTag: string): Promise<string | undefined> {
    const endTag = reading.text.wide || this.areParts ? '' : await endTagToCutAt(reading, recordTag);
    // A comment may hold the end tag, and then the file can be read only whole.
    for (const cut of [endTag, '']) {
      if (cut === '' && this.listing.largest > MOST_UNCUT_BYTES) break;
      const key = `${cut} ${reading.text.name}`;
      if (!this.checked.has(key)) this.checked.set(key, await this.check(cut, reading.text));
      if (this.checked.get(key) !== undefined) return this.checked.get(key);
    }
    return undefined;
  }

  private async check(cut: string, text: TextForm): Promise<string | undefined> {
    const rows =
      cut === ''
        ? `SELECT __file, 0 AS __start, 1 AS __row, __text FROM (${await this.files.whole(text)})`
        : (await this.files.cutAt(cut)).query;
    const chunks = `SELECT __file, __start, __row, ${hasOddBytes(text)} AS __odd, octet_length(__text) + ${cut.length} AS __size,
      concat(${decoded('__text', text)}, ${SPARK.text(cut)}) AS __text FROM (${rows})`;
    try {
      return (await this.isWellFormed(chunks, cut)) ? chunks : undefined;
    } catch (error) {
      if (error instanceof EdqCheckError && /^(bad-xml|too-deep|record-too-large)$/.test(error.code))
        return undefined;
      throw error;
    }
  }

  /** The cluster vouches for whole elements. Our own parser judges the outline that is left without their content. */
  private async isWellFormed(chunks: string, cut: string): Promise<boolean> {
    const outline = `CASE
      WHEN __odd OR ${SPARK.finds('__text', FORBIDDEN_CHARACTER)} OR NOT ${SPARK.finds('__text', SOUND_TOKENS)} THEN '<>'
      WHEN (__start = 0 AND __row = 1) OR NOT ${SPARK.finds('__text', BALANCED)}
      THEN regexp_replace(__text, ${HOLLOW.map(SPARK.text).join(', ')}) END`;
    const parts = `SELECT ${outline} AS part, struct(__start, __row) AS place, __size FROM (${chunks})`;
    const query = `SELECT part, sum(__size) FROM (${parts}) GROUP BY part, CASE WHEN part IS NOT NULL THEN place END ORDER BY max(place)`;
    return cut === '' ? this.areDocuments(query) : this.isOneDocument(query, cut);
  }

  private async areDocuments(query: string): Promise<boolean> {
    for await (const rows of this.files.connection.query(query)) {
      for (const [outline] of rows) {
        const parser = this.newParser();
        parser.read(String(outline));
        parser.finish();
      }
    }
    return true;
  }

  private async isOneDocument(query: string, cut: string): Promise<boolean> {
    const parser = this.newParser();
    let [last, bytes] = ['', -cut.length];
    for await (const rows of this.files.connection.query(query)) {
      for (const [part, size] of rows) {
        // An element stands for the chunks that were left out, which are in order only inside the root.
        if (last !== '') parser.read(`${last}<x/>`);
        last = String(part ?? '');
        bytes += Number(size);
      }
    }
    // The last chunk was given an end tag like the others. Only the size shows whether the file had one there.
    if (!last.endsWith(cut) || ![0, MARK_BYTES].includes(this.listing.size - bytes)) return false;
    parser.read(last.slice(0, last.length - cut.length));
    parser.finish();
    return true;
  }

  private newParser(): RecordParser {
    return new RecordParser(this.files.name, { recordTag: '', rootTag: null }, new Set());
  }
}

/** Of the repeated elements that are no part of a record, the one that covers most of the sample. Empty if none. */
async function endTagToCutAt({ window, dataset }: Reading, recordTag: string): Promise<string> {
  await window.fill(Infinity);
  const open: { at: number; isInRecord: boolean }[] = [];
  const inRecords = new Set(dataset.fields.map(({ name }) => name));
  const seen = new Map<string, { name: string; count: number; length: number }>();
  const tags = window.bytes.toString('latin1').matchAll(/<(\/?)(?:[\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?(?<!\/)>/g);
  for (const { 0: tag, 1: slash, 2: name, index } of tags) {
    if (slash === '') {
      const isInRecord = open.at(-1)?.isInRecord ?? false;
      if (isInRecord) inRecords.add(name);
      open.push({ at: index, isInRecord: isInRecord || name === recordTag });
    } else if (!/\s/.test(tag)) {
      const { count = 0, length = 0 } = seen.get(tag) ?? {};
      seen.set(tag, { name, count: count + 1, length: length + index - (open.pop()?.at ?? index) });
    } else open.pop();
  }
  const repeated = [...seen].filter(([, { name, count }]) => count > 1 && !inRecords.has(name));
  return repeated.sort(([, a], [, b]) => b.length - a.length)[0]?.[0] ?? '';
}
