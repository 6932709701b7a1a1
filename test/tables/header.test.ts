import { describe, expect, test } from 'vitest';
import { stream } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';
import { savedBook } from '../support/workbooks.js';

const cells = (text) => text.split('\n').map((line) => line.split(','));

describe.each([
  ['CSV', (text) => text],
  ['a sheet', (text) => savedBook({ Data: cells(text) })],
])('the header of %s', (_, save) => {
  const read = async (text, options = {}) => readBack(await showing('name'), stream(save(text)), options);

  test.each([
    'Name\nid,name\n1,\n2,Bo',
    'Name\nname,id\n,1\nBo,2',
    'Name:,Sales\n\nid,name\n1,\n2,Bo',
    'Name:,Sales\nDate:,2024\n\nid,name,age\n1,,3\n2,Bo,4',
    'Name:,Sales\nDate:,2024\nRegion:,North\nid,name,age\n1,,3\n2,Bo,4',
    'Name,Sales\nMonthly report\nDraft\nid,name,age\n1,,3\n2,Bo,4',
    'Name,Sales,\n,,\nid,name,age\n1,,3\n2,Bo,4',
  ])('is not a title that holds the wanted name: %j', async (text) => {
    const { records, warnings } = await read(text);
    expect(records).toEqual([[''], ['Bo']]);
    expect(warnings).toEqual(['rows-above-header']);
  });

  test.each([
    ['name,kind\nAl,name\nBo,x', ['Al', 'Bo']],
    ['name\nAl\nname\nBo', ['Al', 'name', 'Bo']],
    [',name\n1,Al\n2,name\n3,Bo', ['Al', 'name', 'Bo']],
    ['name,kind,\nAl,x,y\nname,kind,z\nBo,x,y', ['Al', 'name', 'Bo']],
    ['Sales\nname,2023,2024\nAl,1,2', ['Al']],
  ])('stays the first row that holds it: %j', async (text, values) => {
    expect((await read(text)).records.flat()).toEqual(values);
  });

  test.each([
    ['Sales\nname,age\nAl,3\nBo,4', 'rows-above-header'],
    ['Sales,,\nname,town,kind\nAl,x,y\nBo,x,y', 'rows-above-header'],
    ['Sales,\n,\nname,town\nAl,x\nBo,x', 'rows-above-header'],
    ['Sales\nDate:,2024\nname,age\nAl,3\nBo,4', 'rows-above-header'],
    ['Sales\nRegion,North\nname,a,b,c\nAl,1,2,3\nBo,1,2,3', 'rows-above-header'],
    ['name,\nAl,x\nBo,y', 'ambiguous-header'],
    ['name,,\nAl,1,2\nBo,3,4', 'ambiguous-header'],
    ['Name:\nAl\nBo', 'ambiguous-header'],
    [',kind\nAl,x\nBo,y', undefined],
    ['name,kind\nAl,\nBo,y', undefined],
    ['name\nAl\nBo', undefined],
  ])('is told from a title by its shape, when columns go by position: %j', async (text, warning) => {
    const { records, warnings } = await read(text, { map: { name: '#1' } });
    expect(records.flat()).toEqual(['Al', 'Bo']);
    expect(warnings.filter((code) => code !== 'cells-beyond-header')).toEqual(warning ? [warning] : []);
  });

  test.each([
    ['id,name\n1,Ash\n2,Unknown\n3,', 5],
    ['id,name\n1,\n2,', 4],
    ['name\nAsh\nUnknown', 4],
  ])('is not that of a second export below %j', async (first, line) => {
    const text = `${first}\nname,id,city\nOak,4,X\nElm,5,Y`;
    await expect(read(text)).rejects.toThrow(new RegExp(`line 1 and again on line ${line}.*--header-row`));
    expect((await read(text, { headerRow: line })).records).toEqual([['Oak'], ['Elm']]);
  });

  test('is not a record whose value spells a missing column', async () => {
    const text = 'id,kind\n1,phone\n2,name\n3,phone';
    await expect(read(text)).rejects.toThrow(/line 3, which looks like a record.*--map.*--header-row 3/);
    expect((await read(text, { headerRow: 3 })).records).toEqual([['phone']]);
  });
});

test.each([
  ['id:name\n1:Al\n', {}, '--delimiter ":"'],
  ['1,Al\n', { header: false }, '--map name="#1"'],
])('a missing column names the option that settles it: %j', async (text, options, advice) => {
  await expect(readBack(await showing('name'), stream(text), options)).rejects.toThrow(advice);
});

test('a header is no title because commas in its records would make a wider table', async () => {
  const text = 'name;address\nAl;High St, Leeds, UK\nBo;Low St, York, UK\nCy;Mill St, Hull, UK\n';
  const { records, warnings } = await readBack(await showing('name'), stream(text), { map: { name: '#1' } });
  expect([records.flat(), warnings]).toEqual([['Al', 'Bo', 'Cy'], []]);
});

test('decimal commas do not hide the header below a title', async () => {
  const text = 'Sales;;\nname;age;town\nAl;1,5;x\n;2,5;y\n';
  const { records } = await readBack(await showing('name'), stream(text), { map: { name: '#1' } });
  expect(records.flat()).toEqual(['Al', '']);
});
