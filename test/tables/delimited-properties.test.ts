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

const field = fc.string({ unit: fc.constantFrom(...'xyé€ ,;|~\t"\'\\\r\n'), maxLength: 6 });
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
    delimiter: fc.constantFrom(...',;|\t\x01', ', ', '~|~'),
    quote: fc.constantFrom('double', 'double', 'single', 'backslash'),
    // What a query tool puts under the header, between pages and at the end.
    spooled: fc.boolean(),
    footerRows: fc.constantFrom(0, 0, 2),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    mark: fc.boolean(),
    packed: fc.boolean(),
    sizes: chunkSizes,
  });
  const property = fc.asyncProperty(
    file,
    async ({ copies, delimiter, quote, spooled, footerRows, encoding, mark, packed, sizes, ...file }) => {
      const records = Array(copies).fill(file.records).flat();
      const inQuotes = (value) =>
        ({
          double: `"${value.replaceAll('"', '""')}"`,
          single: `'${value.replaceAll("'", "''")}'`,
          backslash: `"${value.replace(/["\\]/g, '\\$&')}"`,
        })[quote];
      const text = ({ kind, value, quoted, end }) => {
        const bare =
          !quoted && ![...delimiter].some((part) => value.includes(part)) && !/^["']|[\r\n]/.test(value);
        return (
          [kind, bare ? value : inQuotes(value), ...(kind === 'long' ? ['extra'] : [])].join(delimiter) + end
        );
      };
      const header = `${['kind', 'v'].map((name) => (quote === 'single' ? inQuotes(name) : name)).join(delimiter)}\n`;
      const withHeader = (body) => iconv.encode(header + body, encoding, { addBOM: mark });
      const encode = (some) => withHeader(some.map(text).join(''));
      const page = file.records.map(text).join('');
      const body = spooled
        ? `${Array(copies).fill(`----${delimiter}-\n${page}`).join(header)}\r\n(${records.length} rows affected)\n`
        : page.repeat(copies);
      const bytes = withHeader(body + 'The end\n'.repeat(footerRows));
      const input = inChunks(packed ? gzipSync(bytes) : bytes, sizes);
      const read = await readBack(rules, input, {
        validFile,
        invalidFile,
        failOn: ['Error'],
        ...(footerRows > 0 && { footerRows }),
        ...(delimiter === '~|~' && { delimiter }),
        ...(quote === 'backslash' && { quote }),
      });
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
      "'",
      '="',
      '\\"',
      ', ',
      '\x01',
      '\x1a',
      '~|~',
      '---,---\n',
      'a,b\n',
      'b,a\n',
      '(2 rows affected)',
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
  const start = fc.constantFrom(
    '',
    'a\n',
    'a,b\n',
    'a, b\n',
    "'a','b'\n",
    '\xff\xfea\0\n\0',
    `a,b\n${'1,2\n'.repeat(16_380)}`,
  );
  const options = fc.constantFrom(
    {},
    {},
    { footerRows: 1 },
    { skipAfterHeader: 1 },
    { quote: 'backslash' },
    { quote: 'none' },
    { delimiter: '~|~' },
  );
  const outcome = (input, given) =>
    run(rules, input, given).then(
      (result) => JSON.stringify(result),
      (error) => (error instanceof EdqCheckError ? error.message : Promise.reject(error)),
    );
  const property = fc.asyncProperty(
    start,
    fc.array(piece, { maxLength: 40, size: 'max' }),
    chunkSizes,
    options,
    async (head, pieces, sizes, given) => {
      const bytes = Buffer.from(head + pieces.join(''), 'latin1');
      expect(await outcome(inChunks(bytes, sizes), given)).toBe(await outcome(stream(bytes), given));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 400 });
});
