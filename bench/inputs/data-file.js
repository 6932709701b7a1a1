import { closeSync, existsSync, openSync, renameSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { workPath } from '../work-folder.js';
import { FAULTS, validOrder } from './orders.js';
import { seededRandom } from './random.js';

const SEED = 20240229;
const LINES_PER_WRITE = 2000;

const usual = { faultEvery: 20, delimiter: ',', lineEnd: '\n', encoding: 'utf-8' };
export const FORMS = {
  usual,
  failing: { ...usual, faultEvery: 1 },
  windows: { ...usual, delimiter: ';', lineEnd: '\r\n', encoding: 'windows-1252' },
};

/** The path of a CSV file of orders, which is generated unless it exists. */
export function dataFile(form, records) {
  const path = workPath(`${form}-${records}.csv`);
  if (!existsSync(path)) {
    // An interrupted run must not leave a short file under the final name.
    writeOrders(`${path}.part`, records, FORMS[form]);
    renameSync(`${path}.part`, path);
  }
  return path;
}

function writeOrders(path, records, { faultEvery, delimiter, lineEnd, encoding }) {
  const random = seededRandom(SEED);
  const special = new RegExp(`["${delimiter}]`);
  const field = (text) => (special.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const file = openSync(path, 'w');
  let text = '';
  for (let index = 0; index < records; index++) {
    const order = validOrder(random, index);
    if (random.oneIn(faultEvery)) Object.assign(order, random.pick(FAULTS)(order));
    if (index === 0) text += Object.keys(order).join(delimiter) + lineEnd;
    text += Object.values(order).map(field).join(delimiter) + lineEnd;
    if (index % LINES_PER_WRITE === 0 || index === records - 1) {
      writeFileSync(file, iconv.encode(text, encoding));
      text = '';
    }
  }
  closeSync(file);
}
