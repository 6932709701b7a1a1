import {
  avoids,
  characters,
  fail,
  matches,
  maxLength,
  minLength,
  noCharacters,
  noneOf,
  oneOf,
  required,
  rule,
  when,
} from './rule-parts.js';
import { USUAL_RULES } from './usual-rules.js';
import { COUNTRIES, CURRENCIES, STATUSES } from './vocabulary.js';

// A workbook grows to hundreds of rules by repeating a policy for each market, status and column.

function countryRules({ code, currency, dialling, cities }, index) {
  const here = when('country', oneOf(code));
  const local = (column, check, message) => rule(column, [check], `${message} (${code})`, here);
  return [
    local('phone', matches(`\\${dialling} [0-9]{7,10}`), 'The phone number {value} is foreign'),
    local('phone', avoids(`\\${dialling} 0.*`), 'Leave out the zero after the dialling code'),
    local('city', oneOf(...cities), 'We have no depot in {value}'),
    local('currency', noneOf(...CURRENCIES.filter((other) => other !== currency)), 'The currency is foreign'),
    local('name', maxLength(32 + index), 'The name does not fit the label'),
    local('email', avoids(`.*@(spam|junk)\\.${code.toLowerCase()}\\.example`), 'The mail domain is barred'),
    local('postcode', noneOf(`0000${index}`, `${code}0 0AA`), 'The postcode is a placeholder'),
    local('customer_id', noneOf(`C100000${index}`, `C999999${index}`), 'This is a test account'),
    local('order_date', avoids(`20(0[0-9]|1[0-${index}])-.*`), 'The market was not open on {value}'),
    ...STATUSES.flatMap((status, step) => {
      const conditions = [here, when('status', oneOf(status))];
      const staged = (column, check, message) =>
        rule(column, [check], `${message} (${code}, ${status})`, ...conditions);
      return [
        staged('amount', avoids(`[${index + 2}-9][0-9]{${step + 3},}\\..*`), '{value} is over the limit'),
        staged('quantity', noneOf(`${100 + index}`, `${990 + step}`), 'The quantity is a reserved code'),
        staged('order_id', avoids(`ORD-0${index}${step}.*`), 'The order id is from a closed range'),
        rule(
          'status',
          [fail],
          `Sample orders cannot be ${status} (${code})`,
          ...conditions,
          when('amount', oneOf('0.00')),
        ),
      ];
    }),
  ];
}

const WIDTHS = {
  order_id: 12,
  customer_id: 10,
  name: 60,
  email: 80,
  phone: 20,
  country: 2,
  postcode: 10,
  city: 40,
  status: 12,
  quantity: 4,
  amount: 12,
  currency: 3,
  order_date: 10,
  ship_date: 10,
};

function columnRules([column, width]) {
  return [
    rule(column, [maxLength(width)], `${column} does not fit the warehouse`),
    rule(column, [avoids(' .*|.* ')], `${column} has a space at one end`),
    rule(column, [noCharacters('|\\\uFFFD')], `${column} holds a character that breaks the export`),
    rule(column, [noneOf('NULL', 'null', '#N/A', '-', '?')], `${column} is the placeholder {value}`),
    rule(column, [avoids('(?i).*(dummy|do not use).*')], `${column} is marked as test data`),
  ];
}

/** 300 rules, no two alike. */
export const MANY_RULES = [
  ...USUAL_RULES,
  ...COUNTRIES.flatMap(countryRules),
  ...Object.entries(WIDTHS).flatMap(columnRules),
  rule('amount', [required, minLength(4), characters('0123456789.')], 'The amount {value} is no number'),
];
