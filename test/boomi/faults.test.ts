import { describe, expect, test } from 'vitest';
import { condition, findingsOn, functionInput, input, load, MANUAL, model, rule, step } from './support.js';

const FIELD = '<field name="value" uniqueId="V"/>';
const FILLED = rule(input(1, 'V'), condition('IS_NOT_EMPTY'));
const using = (type, given = {}, attributes = '', operand = '') =>
  rule(functionInput(type, given, attributes), condition('IS_EMPTY', 1, '', operand));
const TEXT = { 'Original String': '' };

function expectOne(diagnostics, code, words) {
  expect(diagnostics).toMatchObject([
    { code, place: expect.stringMatching(/m\.xml:1$/), message: expect.stringContaining(words) },
  ]);
  expect(MANUAL).toContain(`\`${code}\``);
}

test.each([
  ['unknown-key', 'the key "42". Use one of "1"', rule(input(1, 'V'), condition('IS_EMPTY', 42))],
  ['bad-key', 'has the key "1"', rule(input(1, 'V') + input(1, 'W'), condition('IS_EMPTY'))],
  [
    'unknown-field',
    'has the uniqueId "V"',
    model(FIELD, step('s', rule(input(1, 'value'), condition('IS_EMPTY')))),
  ],
  ['duplicate-field', 'also used', model(FIELD + FIELD, step('s', FILLED))],
  ['unknown-operator', 'Did you mean "CONTAINS"', rule(input(1, 'V'), condition('CONTAIN'))],
  ['unknown-operator', 'no topLevelOperator', rule(input(1, 'V'), condition('IS_EMPTY').repeat(2), '', '')],
  ['unknown-function', 'Did you mean "LeftTrim"', using('LefTrim')],
  ['stateful-function', 'RunningTotal carries state', using('RunningTotal')],
  ['unknown-input', 'Did you mean "Fix to Length"', using('LeftTrim', { ...TEXT, 'Fix Length': '1' })],
  ['missing-input', '"Fix to Length"', using('LeftTrim', TEXT)],
  ['bad-argument', 'whole number', using('LeftTrim', { ...TEXT, 'Fix to Length': 'four' })],
  ['bad-argument', 'of the pattern', using('StringReplace', { ...TEXT, 'String to Search': '(' })],
  [
    'bad-argument',
    '$2 stands for no group',
    using('StringReplace', { ...TEXT, 'String to Search': '(a)', 'String to Replace': '$2' }),
  ],
  [
    'bad-argument',
    'number mask',
    using('NumberFormat', { 'Number String': '', 'Input Mask': '0', 'Output Mask': '0.0.0' }),
  ],
  [
    'unknown-output',
    'Did you mean "two"',
    using('StringSplit', TEXT, 'delimiter=","', 'outputFieldName="twoo"'),
  ],
  ['missing-operand', '<firstInput>', rule('', '<condition operator="IS_EMPTY"/>')],
  ['unknown-element', 'Did you mean "condition"', rule('', '<conditon/>')],
  ['repeated-element', '<conditions>', FILLED.replace('<errorMessage>', '<conditions/>$&')],
  ['unknown-type', 'Did you mean "INTEGER"', model('<field uniqueId="V" type="INTEGR"/>')],
  ['unknown-type', 'Make its type BUSINESS_RULE', model(FIELD, step('s', FILLED, 'BUSINESSRULE'))],
  ['bad-attribute', '"yes"', model('<field uniqueId="V" required="yes"/>')],
  ['unknown-element', 'in <fields>', model('', '', '<feilds><field uniqueId="V" required="true"/></feilds>')],
  ['bad-length', '"-1"', model('<field uniqueId="V" maxLength="-1"/>')],
  ['bad-pattern', 'of the pattern', model('<field uniqueId="V" regex="["/>')],
  ['misplaced-rule', 'would not be run', model(FIELD, FILLED)],
  ['no-rules', 'no rule to run', '<businessRule/>'],
])('%s: %s', async (code, words, xml) =>
  expectOne((await load(xml).catch((error) => error)).diagnostics, code, words),
);

test.each([
  [
    'outside-step',
    'LOQATE',
    step('t', '<fields><field uniqueId="X" required="true"/></fields><sources/>', 'LOQATE'),
    '',
  ],
  ['empty-rule', '"t" has no condition', step('t', '<businessRule/>'), ''],
  [
    'empty-group',
    'left out',
    step('t', rule(input(1, 'V'), `${condition('IS_EMPTY')}<conditionGroup/>`)),
    '',
  ],
  ['duplicate-rule-id', '"s#2"', step('s', FILLED), ''],
  ['unknown-key', '{9}', step('t', rule(input(1, 'V'), condition('IS_EMPTY'), '{9}')), ''],
  [
    'approval-off',
    'not required',
    '',
    `<sources><source><createApproval required="false">${FILLED}</createApproval></source></sources>`,
  ],
])('the warning %s', async (code, words, steps, rest) =>
  expectOne((await load(model(FIELD, step('s', FILLED) + steps, rest))).warnings, code, words),
);

test.each([
  ['misspelt-attribute', '"maxLength"', 'maxLenght="3" repeatable="false" masked="ALL"'],
  ['no-values', 'any value passes', 'type="ENUMERATION"'],
])('the warning %s on a field', async (code, words, attributes) => {
  const { warnings } = await load(model(`<field name="v" uniqueId="V" required="true" ${attributes}/>`));
  expectOne(warnings, code, words);
});

test('every fault is given at once, in the order of its line', async () => {
  const xml = `\n<?xml version="1.0"?>\r\n${rule(`\n${input(1, '')}`, `\n${condition('NOPE', 7).replace(' operator', '\noperator')}`)}`;
  const { diagnostics } = await load(xml).catch((error) => error);
  expect(diagnostics.map(({ code, place }) => `${code}${place.slice(-2)}`)).toEqual([
    'unknown-field:4',
    'unknown-operator:5',
    'unknown-key:6',
  ]);
});

test('--set is refused, and --ref is warned of', async () => {
  await expect(load(FILLED, { settings: { trim: 'yes' } })).rejects.toMatchObject({
    code: 'unknown-setting',
  });
  expect((await load(FILLED, { refs: { a: 'a.csv' } })).warnings).toMatchObject([
    { code: 'unused-reference' },
  ]);
});

describe('the XML', () => {
  const ACCENTED = rule(input(1, 'V'), condition('EQUAL', 1, 'é'));
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>${ACCENTED}`;

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${ACCENTED}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
    ['UTF-16BE with no mark', Buffer.from(declared('UTF-16'), 'utf16le').swap16()],
    ['UTF-8 that claims to be UTF-16', Buffer.from(declared('utf-16'))],
    ['a code page', Buffer.from(declared('cp850').replace('é', '\x82'), 'latin1')],
    ['decomposed letters', ACCENTED.normalize('NFD')],
  ])('may be in %s', async (_, xml) => expect(await findingsOn(xml, { V: 'é' })).toEqual([]));

  const withEntity = (declarations) => `<!DOCTYPE r [${declarations}]>${rule('', '', '&e;')}`;

  test.each([
    ['bad-xml', 'never read', withEntity('<!ENTITY e SYSTEM "m.xml">')],
    ['bad-xml', 'never read', withEntity('<!ENTITY d "ha"><!ENTITY e "&d;&d;">')],
    ['bad-xml', 'm.xml:2 is not well-formed XML: <inputs>', '<businessRule><inputs>\n</businessRule>'],
    ['bad-xml', 'ends inside <businessRule>', '<businessRule>'],
    ['bad-xml', 'root', '<!-- nothing -->'],
    ['too-deep', '200', '<a>'.repeat(100_000)],
    ['unknown-encoding', '"klingon"', declared('klingon')],
    ['not-rules', 'starts with "html"', '<html/>'],
  ])('is refused as %s: %s', async (code, words, xml) => {
    await expect(load(xml)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });
});
