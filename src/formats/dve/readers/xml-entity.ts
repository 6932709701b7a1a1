import type { Field, FieldType, XmlReader } from '../contract/contract.js';
import { quote } from '../../../model/names.js';
import { type RecordElement, RecordParser } from './xml-record-parser.js';
import { recordTooLarge } from '../../../sources/delimited/record-reader.js';
import { LIMITS } from '../../../model/limits.js';
import { badBytes, cleaned, type RawRow, type Reading } from './reading.js';

const BATCH_BYTES = 65_536;
const END_OF_TAG = 0x3e;

export async function* xmlEntity(reading: Reading, reader: XmlReader): AsyncGenerator<RawRow[]> {
  const { window, text, name, dataset } = reading;
  const parser = new RecordParser(name, reader, new Set(dataset.fields.map((field) => field.name)));
  const values = new ElementValues(reading, reader);
  let count = 0;
  for (let wanted = BATCH_BYTES; window.bytes.length > 0 || !window.ended;) {
    await window.fill(wanted);
    await text.settle(window);
    const last = window.ended && window.bytes.length <= wanted;
    // Cutting after a tag never splits a character.
    const end = last ? window.bytes.length : window.bytes.lastIndexOf(END_OF_TAG, wanted) + 1;
    if (end === 0 && wanted > LIMITS.recordBytes) throw recordTooLarge(`${name}:${parser.line}`);
    if (!text.isSound(window.bytes.subarray(0, end))) throw badBytes(reading, parser.line);
    const records = parser.read(text.decode(window.bytes, 0, end));
    window.consume(end);
    wanted = end === 0 ? wanted * 2 : BATCH_BYTES;
    yield records.slice(0, (reader.mostRecords ?? Infinity) - count).map((record) => [
      ++count,
      record.line,
      ...dataset.fields.map((field) => {
        const value = values.ofField(record, field);
        return value === null || typeof value === 'string' ? value : JSON.stringify(value);
      }),
    ]);
  }
  parser.finish();
}

class ElementValues {
  private readonly repeated = new Set<Field>();

  constructor(
    private readonly reading: Reading,
    private readonly reader: XmlReader,
  ) {}

  ofField(parent: RecordElement, field: Field): string | object | null {
    const { type } = field;
    const elements = parent.children.filter(({ name }) => name === field.name);
    if (elements.length === 0) return null;
    if (type.kind === 'array') return elements.map((element) => this.of(element, type.element));
    if (elements.length > 1 && !this.repeated.has(field)) {
      this.repeated.add(field);
      const message = `${quote(field.name)} is repeated, but is not an array. Only the last of each record was read and checked.`;
      this.reading.warn({
        code: 'repeated-element',
        message,
        place: `${this.reading.name}:${elements[1].line}`,
      });
    }
    return this.of(elements[elements.length - 1], type);
  }

  private of(element: RecordElement, type: FieldType): string | object | null {
    if (type.kind === 'array') return [this.of(element, type.element)];
    if (type.kind === 'struct')
      return Object.fromEntries(type.fields.map((field) => [field.name, this.ofField(element, field)]));
    if (element.text === '') return null;
    const joins = this.reader.joinsLines && element.text.includes('\n');
    const text = joins
      ? element.text.replace(/\s+/g, (gap) => (gap.includes('\n') ? ' ' : gap))
      : element.text;
    return cleaned(text, this.reader);
  }
}
