import XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAndCopy, readWhole } from '../support/tables.js';
import { rawOds, rawXlsx, savedBook, zip } from '../support/workbooks.js';

const people = [['Export'], [], ['id', 'Full Name'], [1, 'Zoë, Z'], [' '], [2]];
const wanted = ['id', 'full_name'];

describe('data in a sheet', () => {
  test('is found by its columns, below a title, and copied as CSV', async () => {
    const table = await readAndCopy(savedBook({ Notes: [['id']], Empty: [], People: people }), { wanted });
    expect(table).toMatchObject({ columns: ['id', 'Full Name'], lines: [4, 6], warnings: [] });
    expect(String(table.copy)).toBe('id,Full Name\r\n1,"Zoë, Z"\r\n2,\r\n');
  });

  test('needs --sheet when two sheets fit', async () => {
    const bytes = savedBook({ March: people, April: people.slice(0, 4) });
    await expect(readWhole(bytes, { wanted })).rejects.toThrow(/"March", "April".*--sheet/);
    await expect(readWhole(bytes, { wanted, sheet: 'Aprl' })).rejects.toThrow('Did you mean "April"?');
    expect((await readWhole(bytes, { wanted, sheet: 'april' })).lines).toEqual([4]);
  });

  test('follows --header-row and --no-header', async () => {
    const bytes = savedBook({ People: people });
    expect(String((await readAndCopy(bytes, { headerRow: 4 })).copy)).toBe('1,"Zoë, Z"\r\n2,\r\n');
    expect((await readWhole(bytes, { header: false })).lines).toEqual([1, 3, 4, 6]);
    await expect(readWhole(bytes, { header: false, wanted: ['#3'] })).rejects.toThrow(
      'Its columns are "#1", "#2".',
    );
    await expect(readWhole(bytes, { headerRow: 2 })).rejects.toThrow('--header-row');
  });

  test('has a blank value for an empty row of its only column', async () => {
    expect(
      (await readWhole(savedBook({ Ids: [['id'], [1], [], [2], []] }), { wanted: ['id'] })).values,
    ).toEqual([['1'], [''], ['2']]);
  });

  test('warns of formulas with no result and of cells beyond the header', async () => {
    const rows =
      '<row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="A2"><f>B9</f></c><c r="AB2"><v>5</v></c></row>';
    const { warnings, copy } = await readAndCopy(rawXlsx(rows));
    expect(warnings.map(({ message }) => message).join()).toMatch(
      /1 formula .*Data!A2.*1 filled cell.*Data!AB2/,
    );
    expect(String(copy)).toMatch(/,5\r\n$/);
  });
});

describe('a workbook that cannot be read', () => {
  const sound = rawXlsx('<row r="1"><c r="A1"><v>1</v></c></row>');
  const declaring = (size) => {
    const bytes = Buffer.from(sound);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 46 + 24);
    return bytes;
  };
  const compound = (stream) => {
    const file = XLSX.CFB.utils.cfb_new();
    XLSX.CFB.utils.cfb_add(file, stream, Buffer.alloc(64));
    return XLSX.CFB.write(file, { type: 'buffer' });
  };

  test.each([
    ['cut short', sound.subarray(0, -40), /damaged: it is cut short/],
    ['over the size limit', declaring(2 ** 30), /unpacked size is over the limit of 1 GiB/],
    ['larger than it declares', declaring(10), /damaged/],
    ['with an unclosed row', rawXlsx('<row r="1"><c r="A1"><v>1</v></c>'), /damaged/],
    [
      'with a lost string',
      rawXlsx('<row r="1"><c r="A1" t="s"><v>9</v></c></row>'),
      /sheet "Data" cannot be read/,
    ],
    ['with broken ods XML', rawOds('<table:table-row>'), /damaged/],
    [
      'Excel 2003 XML cut in its second sheet',
      savedBook({ A: people, B: people }, 'xlml').subarray(0, -60),
      /cut short/,
    ],
    ['encrypted', compound('EncryptedPackage'), /password/],
    ['an encrypted ods', zip({ 'META-INF/manifest.xml': '<manifest:encryption-data/>' }), /password/],
    ['a Word document', compound('WordDocument'), /not a workbook/],
    ['a zip of pictures', zip({ 'a.png': 'a', 'b.png': 'b' }), /zip archive that holds .*"a.png"/],
    ['empty', savedBook({ Data: [] }), /is empty/],
  ])('is refused by name: %s', async (_, bytes, message) => {
    await expect(readWhole(bytes)).rejects.toThrow(message);
  });

  const mutate = (bytes, edits) => {
    const changed = Buffer.from(bytes);
    for (const [at, byte] of edits) changed[at % changed.length] = byte;
    return changed;
  };
  const rows =
    '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" s="1"><f>A1</f><v>4.5</v></c></row><row r="2"><c r="A2" t="d"><v>2021-01-01</v></c></row>';
  const table =
    '<table:table-row table:number-rows-repeated="2"><table:table-cell office:value-type="time" office:time-value="PT1H"/></table:table-row>';

  test.each([
    ['an xlsx archive', 200, (edits) => mutate(sound, edits)],
    [
      'the XML of an xlsx',
      200,
      (edits) => rawXlsx(String(mutate(rows, edits)), { format: 14, strings: '<si><t>a</t></si>' }),
    ],
    ['the XML of an ods', 200, (edits) => rawOds(String(mutate(table, edits)))],
    ['an xls', 5, (edits) => mutate(savedBook({ People: people }, 'biff8'), edits)],
  ])('gives records or a clear error after mutations of %s', async (_, numRuns, make) => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const holds = async (changes) => {
      const outcome = await readWhole(make(changes)).catch((error) => error);
      expect(outcome instanceof Error ? outcome.name : 'records').toMatch(/EdqCheckError|records/);
    };
    await fc.assert(fc.asyncProperty(edits, holds), { seed: 3, numRuns });
  });
});
