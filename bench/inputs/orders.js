import { COUNTRIES, FIRST_NAMES, LAST_NAMES, MAIL_DOMAINS, STATUSES } from './vocabulary.js';

const DAYS = Array.from({ length: 1500 }, (_, day) =>
  new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10),
);
const LONGEST_DELIVERY = 10;
const MAILBOXES = new Map(
  [...FIRST_NAMES, ...LAST_NAMES].map((name) => [
    name,
    name.normalize('NFD').toLowerCase().replace(/\W/g, ''),
  ]),
);

function writtenName(random, first, last) {
  if (random.oneIn(200)) return `${first} "${first.slice(0, 2)}" ${last}`;
  return random.oneIn(20) ? `${last}, ${first}` : `${first} ${last}`;
}

/** An order that passes every rule. */
export function validOrder(random, index) {
  const first = random.pick(FIRST_NAMES);
  const last = random.pick(LAST_NAMES);
  const country = random.oneIn(3) ? COUNTRIES[0] : random.pick(COUNTRIES);
  const status = random.oneIn(3) ? 'shipped' : random.pick(STATUSES);
  const day = random.below(DAYS.length - LONGEST_DELIVERY);
  const hasPhone = !random.oneIn(3);
  const hasEmail = !hasPhone || !random.oneIn(6);
  const hasLeft = status === 'shipped' || status === 'returned';
  return {
    order_id: `ORD-${10_000_000 + index}`,
    customer_id: `C${random.digits(7)}`,
    name: writtenName(random, first, last),
    email: hasEmail
      ? `${MAILBOXES.get(first)}.${MAILBOXES.get(last)}${random.below(1000)}@${random.pick(MAIL_DOMAINS)}`
      : '',
    phone: hasPhone ? `${country.dialling} ${random.digits(9)}` : '',
    country: country.code,
    postcode: country.postcode(random),
    city: random.pick(country.cities),
    status,
    quantity: String(1 + random.below(12)),
    amount: `${random.below(2000)}.${random.below(10)}${random.below(10)}`,
    currency: country.currency,
    order_date: DAYS[day],
    ship_date: hasLeft ? DAYS[day + random.below(LONGEST_DELIVERY)] : '',
  };
}

/** Each gives the fields to overwrite. Between them they break every rule, and some break several. */
export const FAULTS = [
  (order) => ({ order_id: order.order_id.slice(4) }),
  (order) => ({ customer_id: `${order.customer_id.slice(0, -1)}x` }),
  (order) => ({ customer_id: order.customer_id.slice(0, 5) }),
  () => ({ name: '' }),
  (order) => ({ name: `${order.name}, care of the reception on the second floor` }),
  (order) => ({ name: `${order.name} 2` }),
  () => ({ name: 'Unknown' }),
  (order) => ({ email: `${order.customer_id} at example.com` }),
  (order) => ({ email: `${order.customer_id}@throwaway.example` }),
  () => ({ email: '', phone: '' }),
  (order) => ({ phone: `${order.phone} ext. 12` }),
  (order) => ({ phone: order.customer_id.slice(3) }),
  () => ({ country: 'UK' }),
  (order) => ({ country: 'GB', currency: 'GBP', postcode: order.customer_id.slice(3) }),
  (order) => ({ country: 'DE', currency: 'EUR', postcode: order.customer_id.slice(4) }),
  () => ({ country: 'FR', currency: 'EUR', postcode: '' }),
  () => ({ city: '' }),
  (order) => ({ status: order.status.toUpperCase() }),
  () => ({ quantity: '0' }),
  (order) => ({ amount: order.amount.replace('.', ',') }),
  (order) => ({ currency: order.currency.toLowerCase() }),
  () => ({ country: 'GB', currency: 'EUR' }),
  (order) => ({ order_date: order.order_date.split('-').reverse().join('/') }),
  (order) => ({ status: 'shipped', ship_date: `${order.order_date.slice(0, 4)}-13-01` }),
  (order) => ({ status: 'cancelled', ship_date: order.order_date }),
  () => ({ status: 'shipped', ship_date: '' }),
];
