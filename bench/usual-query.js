// The yardstick: the usual rules as one hand-written query, which only counts.
const ISO_DATE = '[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])';

// An empty field is NULL, so a test of an optional value is NULL too, and is not counted.
export const usualFailures = ({ matches, finds, endsWith }) => [
  `order_id IS NULL OR NOT ${matches('order_id', 'ORD-[0-9]{8}')}`,
  `customer_id IS NULL OR NOT ${matches('customer_id', '[C0-9]+')}`,
  `length(customer_id) <> 8`,
  `name IS NULL`,
  `length(name) NOT BETWEEN 2 AND 40`,
  `${finds('name', '[0-9<>@]')}`,
  `name IN ('Unknown', 'Test', 'N/A', 'None')`,
  `NOT ${matches('email', '[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\\.[A-Za-z]{2,}')}`,
  `${endsWith}(email, '@throwaway.example') OR ${endsWith}(email, '@tempmail.example')`,
  `phone IS NULL AND email IS NULL`,
  `NOT ${matches('phone', '[0-9+() ]+')}`,
  `length(phone) NOT BETWEEN 9 AND 16`,
  `country IS NULL OR country NOT IN ('GB', 'US', 'DE', 'FR', 'ES', 'NL', 'IE')`,
  `CASE WHEN country = 'GB' THEN NOT ${matches('postcode', '[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}')} END`,
  `CASE WHEN country IN ('US', 'DE', 'FR', 'ES') THEN NOT ${matches('postcode', '[0-9]{5}')} END`,
  `country IS DISTINCT FROM 'IE' AND postcode IS NULL`,
  `city IS NULL OR length(city) > 30`,
  `status IS NULL OR status NOT IN ('new', 'paid', 'shipped', 'returned', 'cancelled')`,
  `quantity IS NULL OR NOT ${matches('quantity', '[1-9][0-9]{0,2}')}`,
  `amount IS NULL OR NOT ${matches('amount', '[0-9]{1,6}\\.[0-9]{2}')}`,
  `currency IS NULL OR currency NOT IN ('GBP', 'EUR', 'USD')`,
  `country = 'GB' AND currency <> 'GBP'`,
  `order_date IS NULL OR NOT ${matches('order_date', ISO_DATE)}`,
  `NOT ${matches('ship_date', ISO_DATE)}`,
  `status IN ('new', 'paid', 'cancelled') AND ship_date IS NOT NULL`,
  `status IN ('shipped', 'returned') AND ship_date IS NULL`,
];

export function countingQuery(failures, data) {
  const flags = failures.map((_, index) => `rule_${index + 1}`);
  return `
    SELECT count(*), count_if(${flags.join(' OR ')}), ${flags.map((flag) => `count_if(${flag})`).join(', ')}
    FROM (
      SELECT ${failures.map((failure, index) => `(${failure}) AS ${flags[index]}`).join(', ')}
      FROM ${data}
    )`;
}

export function printCounts(row) {
  const [records, invalid, ...failed] = row.map(Number);
  const rules = failed.map((count, index) => ({ id: String(index + 1), failed: count }));
  console.log(JSON.stringify({ records, invalid, rules }));
}
