import {
  avoids,
  characters,
  empty,
  fail,
  matches,
  maxLength,
  minLength,
  noCharacters,
  noneOf,
  oneOf,
  required,
  rule,
  unless,
  when,
} from './rule-parts.js';
import { COUNTRIES, CURRENCIES, STATUSES } from './vocabulary.js';

const isoDate = matches('[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])');
const inBritain = when('country', oneOf('GB'));

/** duckdb-query.js holds the same rules in the same order. */
export const USUAL_RULES = [
  rule('order_id', [required, matches('ORD-[0-9]{8}')], 'Order id {value} is not ORD- and eight digits'),
  rule('customer_id', [required, characters('C0123456789')], 'Customer id {value} has a stray character'),
  rule('customer_id', [minLength(8), maxLength(8)], 'A customer id has eight characters'),
  rule('name', [required], 'The name is missing'),
  rule('name', [minLength(2), maxLength(40)], 'A name has 2 to 40 characters'),
  rule('name', [noCharacters('0123456789<>@')], 'The name {value} holds a digit or a symbol'),
  rule('name', [noneOf('Unknown', 'Test', 'N/A', 'None')], 'The name is a placeholder'),
  rule('email', [matches('[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\\.[A-Za-z]{2,}')], '{value} is no e-mail address'),
  rule('email', [avoids('.*@(throwaway|tempmail)\\.example')], 'The e-mail address is a disposable one'),
  rule('email', [required], 'Give an e-mail address or a phone number', when('phone', empty)),
  rule('phone', [characters('0123456789+() ')], 'The phone number {value} has a stray character'),
  rule('phone', [minLength(9), maxLength(16)], 'A phone number has 9 to 16 characters'),
  rule('country', [required, oneOf(...COUNTRIES.map(({ code }) => code))], 'We do not deliver to {value}'),
  rule(
    'postcode',
    [matches('[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}')],
    '{value} is no UK postcode',
    inBritain,
  ),
  rule(
    'postcode',
    [matches('[0-9]{5}')],
    'The postcode needs five digits',
    when('country', oneOf('US', 'DE', 'FR', 'ES')),
  ),
  rule('postcode', [required], 'The postcode is missing', unless('country', oneOf('IE'))),
  rule('city', [required, maxLength(30)], 'The city is missing or too long'),
  rule('status', [required, oneOf(...STATUSES)], 'The status {value} is unknown'),
  rule('quantity', [required, matches('[1-9][0-9]{0,2}')], 'The quantity must be 1 to 999'),
  rule('amount', [required, matches('[0-9]{1,6}\\.[0-9]{2}')], 'The amount {value} needs two decimals'),
  rule('currency', [required, oneOf(...CURRENCIES)], 'The currency is unknown'),
  rule('currency', [oneOf('GBP')], 'British orders are paid in pounds', inBritain),
  rule('order_date', [required, isoDate], 'The order date {value} is not yyyy-mm-dd'),
  rule('ship_date', [isoDate], 'The shipping date {value} is not yyyy-mm-dd'),
  rule(
    'ship_date',
    [empty],
    'An order that has not left has no shipping date',
    when('status', oneOf('new', 'paid', 'cancelled')),
  ),
  rule(
    'status',
    [fail],
    'An order that has left needs a shipping date',
    when('status', oneOf('shipped', 'returned')),
    when('ship_date', empty),
  ),
];
