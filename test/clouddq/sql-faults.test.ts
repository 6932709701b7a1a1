import { expect, test } from 'vitest';
import { configuration, expression, faultsOf, run, statement } from './support.js';

test.each([
  [expression('nosuch > 1'), /cannot run. There is no column "nosuch"\./],
  [expression('w'), /cannot run. Its SQL gives VARCHAR where true or false is needed/],
  [expression('max(v) > 1'), /cannot run. A total such as sum\(x\) gives no answer for one record/],
  [statement('select count(*) as n from data where n > 1'), /cannot run. WHERE cannot test a total/],
])('a common mistake in SQL is told in plain words %#', async (R, expected) => {
  expect(await faultsOf(run(configuration({ R }), 'v,w\n1,a\n'))).toEqual([expect.stringMatching(expected)]);
});
