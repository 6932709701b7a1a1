import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileDateFormat } from '../../dist/language/values/date-format.js';
import { addMonths, parseIsoDate, printIsoDate } from '../../dist/language/values/dates.js';

const DAY = 86_400_000;
const anyDay = fc.integer({ min: parseIsoDate('0001-01-01'), max: parseIsoDate('9999-12-31') });

test('day numbers agree with the calendar of Date', () => {
  fc.assert(
    fc.property(anyDay, (day) => {
      const iso = new Date(day * DAY).toISOString().slice(0, 10);
      expect([parseIsoDate(iso), printIsoDate(day)]).toEqual([day, iso]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['2024-01-31', 1, '2024-02-29'],
  ['2024-02-29', -12, '2023-02-28'],
  ['2024-12-15', 13, '2026-01-15'],
])('%s plus %i months is %s', (from, months, to) =>
  expect(printIsoDate(addMonths(parseIsoDate(from), months))).toBe(to),
);

test.each([
  ['java', "yyyy-MM-dd'T'HH:mm:ss'Z'", '2024-02-09T13:05:07Z'],
  ['java', 'yyyyMMdd HHmmss.SSS', '20240209 130507.040'],
  ['java', "EEE, d MMM ''yy h:mm a Z", "Fri, 9 Feb '24 1:05 PM -0330"],
  ['java', "EEEE MMMM D K 'o''clock' XXX", "Friday February 40 1 o'clock -03:30"],
  ['either', 'DD/MM/YYYY HH:MM:SS', '09/02/2024 13:05:07'],
  ['either', 'dddd d-mmm-yy "at" hh:mm', 'Friday 9-Feb-24 at 13:05'],
  ['either', '[$-409]m/d/yy\\ h:mm AM/PM;@', '2/9/24 1:05 PM'],
  ['either', 'yyyy-mm-ddThh:mm:ss.000', '2024-02-09T13:05:07.040'],
  ['either', 'mm:ss', '05:07'],
])('in %s spelling, %s prints and reads %s', (spelling, mask, text) => {
  const format = compileDateFormat(mask, spelling);
  const time = Date.parse('1970-01-01T13:05:07.040Z');
  expect(format.print({ day: parseIsoDate('2024-02-09'), time, offset: -210 })).toBe(text);
  expect(format.parse(text)).toBeDefined();
});

test.each(['EEE d MMMM yyyy h:m:s.SSS a z', 'yyyyDDDkkmmssSSSXX'])('%s reads what it prints', (mask) => {
  const format = compileDateFormat(mask, 'java');
  const moments = fc.record({
    day: anyDay,
    time: fc.nat(DAY - 1),
    offset: fc.integer({ min: -720, max: 840 }),
  });
  fc.assert(
    fc.property(moments, (moment) => void expect(format.parse(format.print(moment))).toEqual(moment)),
    { seed: 1 },
  );
});

test.each([
  [
    'dd/mm/yyyy',
    '01/02/2024',
    ['1/2/2024', '01/02/24', '31/04/2024', '29/02/1900', '01/02/0000', '01/02/2024x', '01-02-2024'],
  ],
  ['ddd d mmm yyyy', 'FRI 9 feb 2024', ['Sat 9 Feb 2024', 'Fri 9 February 2024']],
  ['h:mm AM/PM', '12:00 am', ['13:00 PM', '0:30 AM', '1:60 PM']],
  ['yyyyDDD', '2024366', ['2023366']],
  ['dd/mm', '29/02', ['30/02']],
  ['HH:mm z', '10:00 CET', ['10:00 ABC', '10:00 +25:00']],
])('%s reads %s and is strict', (mask, good, bad) => {
  const format = compileDateFormat(mask);
  expect([good, ...bad].filter((text) => format.parse(text))).toEqual([good]);
});

test('Java masks do not insist on leading zeros', () =>
  expect(compileDateFormat('MM/dd/yy', 'java').parse('2/9/2024').day).toBe(parseIsoDate('2024-02-09')));
