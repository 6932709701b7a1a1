import { writeFileSync } from 'node:fs';
import XLSX from '@e965/xlsx';
import { workPath } from '../work-folder.js';
import { MANY_RULES } from './many-rules.js';
import { date, formula, number, numbered, rule, script, unique } from './rule-parts.js';
import { USUAL_RULES } from './usual-rules.js';

// The ids are nearly all different, so remembering verdicts cannot stand in for running the script.
const CHECK_SUM = `
let sum = 0;
for (let index = 1; index < value.length; index++) sum += index * Number(value[index]);
return sum % 97 !== 0;`;

export const WORKBOOKS = {
  usual: USUAL_RULES,
  script: [...USUAL_RULES, rule('customer_id', [script(CHECK_SUM)], 'Customer id {value} has a barred sum')],
  typed: [
    ...USUAL_RULES,
    rule('ship_date', [formula('OR(ISBLANK(value), value >= order_date)')], 'Shipped before {order_date}'),
    rule('amount', [number(0, 1990, 2)], 'The amount {value} is out of range'),
    rule('order_date', [date('yyyy-MM-dd', '2021-01-08', '2030-12-31')], '{value} is no date in range'),
  ],
  unique: [...USUAL_RULES, rule('order_id', [unique], 'The order id {value} is used twice')],
  many: MANY_RULES,
};

/** Writes one of the workbooks and gives its path. */
export function workbookFile(name) {
  const book = XLSX.utils.book_new();
  for (const [title, rows] of Object.entries(sheetsOf(numbered(WORKBOOKS[name]))))
    XLSX.utils.book_append_sheet(book, XLSX.utils.json_to_sheet(rows), title);
  const path = workPath(`${name}.xlsx`);
  writeFileSync(path, XLSX.write(book, { type: 'buffer', bookType: 'xlsx', compression: true }));
  return path;
}

/** Names each distinct definition once, as an analyst would, and calls `define` when it is new. */
function namer(prefix, define) {
  const names = new Map();
  return (definition) => {
    const key = JSON.stringify(definition);
    if (!names.has(key)) {
      names.set(key, `${prefix}${names.size + 1}`);
      define(names.get(key), definition);
    }
    return names.get(key);
  };
}

function numberedCells(header, values) {
  return Object.fromEntries(values.map((value, index) => [`${header}${index + 1}`, value]));
}

function sheetsOf(rules) {
  const sheets = { Rules: [], Conditions: [], Checks: [] };
  const checkName = namer('check', (name, { type, option, further = [] }) => {
    const row = { 'Check Name': name, 'Check Type': type };
    if (Array.isArray(option)) {
      sheets[name] = option.map((Value) => ({ Value }));
      row['Option 2'] = name;
    } else Object.assign(row, numberedCells('Option ', [option, ...further]));
    sheets.Checks.push(row);
  });
  const addCondition = (name, subject, type, operator, entries) =>
    sheets.Conditions.push({
      'Condition Name': name,
      'Attribute or Check': subject,
      Type: type,
      Operator: operator,
      ...numberedCells('Condition', entries),
    });
  const conditionName = namer('when', (name, { column, check, negated }) =>
    addCondition(name, column, 'Checks', negated ? 'NOT' : 'AND', [checkName(check)]),
  );
  const allName = namer('all', (name, parts) => addCondition(name, '', 'Conditions', 'AND', parts));

  for (const { id, column, checks, message, conditions } of rules) {
    const parts = conditions.map(conditionName);
    sheets.Rules.push({
      'Rule ID': id,
      'Rule Label': `${column} ${id}`,
      'Apply to Attribute': column,
      Condition: parts.length > 1 ? allName(parts) : parts[0],
      'Error Code': `E${id}`,
      'Error Severity': conditions.length > 0 ? 'Warning' : 'Error',
      'Error Message': message,
      ...numberedCells('Check ', checks.map(checkName)),
    });
  }
  return sheets;
}
