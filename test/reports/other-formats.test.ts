import { expect, test } from 'vitest';
import * as boomi from '../boomi/support.js';
import { configuration, load, NOT_NULL, statement } from '../clouddq/support.js';
import { report } from './support.js';

test('a failed statement is a failure even when the invalid records are tolerated', async () => {
  const rules = load(configuration({ FILLED: NOT_NULL, NONE: statement('select v from data where v = 2') }));
  const { text } = await report('xml', rules, { 't.csv': 'v,w\n2,a\n,b\n' }, { maxFailed: 1 });
  expect(text).toMatch(/name="B\/FILLED"[^>]*>\s*<system-out>/);
  expect(text).toMatch(/name="B\/NONE"[^>]*>\s*<failure message="It has 1 finding about the table/);
});

test("Boomi's conditions are given in words, with the names of the columns", async () => {
  const group = `<conditionGroup operator="OR">${boomi.condition('IS_EMPTY', 2)}${boomi.condition('EQUAL', 2, 'UK')}</conditionGroup>`;
  const rule = boomi.rule(
    boomi.input(1, 'A') + boomi.input(2, 'L'),
    boomi.condition('LESS_THAN', 1, '18') + group,
  );
  const fields = '<field uniqueId="A" name="age"/><field uniqueId="L" name="land"/>';
  const rules = boomi.load(boomi.model(fields, boomi.step('Young', rule)));
  const { text } = await report('xml', rules, { 'data.csv': 'age,land\n30,UK\n' });
  expect(text.replaceAll(/&quot;|&#34;/g, '"')).toContain(
    'The record must satisfy this condition: age is less than "18" and (land is empty or land is "UK").',
  );
});
