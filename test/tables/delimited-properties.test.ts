import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { EdqCheckError } from 'edq-check';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, stream } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';

const chunkSizes = fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 1, maxLength: 5 });

function inChunks(bytes, sizes) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + Math.max(sizes[chunks.length % sizes.length], bytes.length >> 9)));
  }
  return stream(...chunks);
}

const field = fc.string({ unit: fc.constantFrom(...'xyé€ ,;|\t"\r\n'), maxLength: 6 });
const record = fc.record({
  kind: fc.constantFrom('ok', 'ok', 'no', 'long'),
  value: field,
  quoted: fc.boolean(),
  end: fc.constantFrom('\n', '\r\n', '\r'),
});

test('the valid and invalid files hold exactly the records, byte for byte', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'kind', ['ok']), ruleRow(2, 'v', ['Fail'], { 'Error Severity': 'Note' })],
    Checks: [checkRow('ok', 'List Check', 'ok')],
  });
  const path = folder();
  const [validFile, invalidFile] = [join(path, 'valid.csv'), join(path, 'invalid.csv')];
  const file = fc.record({
    records: fc.array(record, { minLength: 1, maxLength: 12 }),
    // Enough copies carry the file over several batches.
    copies: fc.constantFrom(1, 1, 1, 1500),
    delimiter: fc.constantFrom(...',;|\t'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    mark: fc.boolean(),
    packed: fc.boolean(),
    sizes: chunkSizes,
  });
  const property = fc.asyncProperty(
    file,
    async ({ copies, delimiter, encoding, mark, packed, sizes, ...file }) => {
      const records = Array(copies).fill(file.records).flat();
      const text = ({ kind, value, quoted, end }) => {
        const bare = !quoted && !value.includes(delimiter) && !/^"|[\r\n]/.test(value);
        const fields = [kind, bare ? value : `"${value.replaceAll('"', '""')}"`];
        return [...fields, ...(kind === 'long' ? ['extra'] : [])].join(delimiter) + end;
      };
      const encode = (some) =>
        iconv.encode(`kind${delimiter}v\n${some.map(text).join('')}`, encoding, { addBOM: mark });
      const input = inChunks(packed ? gzipSync(encode(records)) : encode(records), sizes);
      const read = await readBack(rules, input, { validFile, invalidFile, failOn: ['Error'] });
      const values = records.map(
        ({ kind, value }) => ({ ok: [value], no: ['no', value], long: '@structure' })[kind],
      );
      expect(JSON.stringify(read.records)).toBe(JSON.stringify(values));
      expect(readFileSync(validFile).equals(encode(records.filter(({ kind }) => kind === 'ok')))).toBe(true);
      expect(readFileSync(invalidFile).equals(encode(records.filter(({ kind }) => kind !== 'ok')))).toBe(
        true,
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 120 });
});

test('any bytes give findings or a clear error, and the same however they arrive', async () => {
  const rules = await showing('a');
  const piece = fc.oneof(
    fc.constantFrom(
      ...'a,;"\r\n\0{}[]:'.split(''),
      '""',
      'sep=',
      '\xff\xfe',
      '\xef\xbb\xbf',
      '\xc3\xa9',
      '\x1f\x8b',
    ),
    fc.string({
      unit: fc.integer({ min: 0, max: 255 }).map((byte) => String.fromCharCode(byte)),
      maxLength: 4,
    }),
  );
  const start = fc.constantFrom('', 'a\n', 'a,b\n', '\xff\xfea\0\n\0', `a,b\n${'1,2\n'.repeat(16_380)}`);
  const outcome = (input) =>
    run(rules, input).then(
      (result) => JSON.stringify(result),
      (error) => (error instanceof EdqCheckError ? error.message : Promise.reject(error)),
    );
  const property = fc.asyncProperty(
    start,
    fc.array(piece, { maxLength: 40, size: 'max' }),
    chunkSizes,
    async (head, pieces, sizes) => {
      const bytes = Buffer.from(head + pieces.join(''), 'latin1');
      expect(await outcome(inChunks(bytes, sizes))).toBe(await outcome(stream(bytes)));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 250 });
});
