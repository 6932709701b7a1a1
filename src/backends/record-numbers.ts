import type { Connection } from './connection.js';

/** Some of the records of a whole input, a bit for each record number, in memory that threads share. */
export type RecordNumbers = Uint8Array;

function noRecordNumbers(records: number): RecordNumbers {
  return new Uint8Array(new SharedArrayBuffer(Math.floor(records / 8) + 1));
}

function addNumber(numbers: RecordNumbers, number: number): void {
  numbers[Math.floor(number / 8)] |= 1 << (number % 8);
}

export function hasNumber(numbers: RecordNumbers, number: number): boolean {
  return (numbers[Math.floor(number / 8)] & (1 << (number % 8))) !== 0;
}

/** The records whose numbers a query gives, out of this many. */
export async function recordsOf(
  connection: Connection,
  query: string,
  records: number,
): Promise<RecordNumbers> {
  const numbers = noRecordNumbers(records);
  for await (const rows of connection.query(query))
    for (const [number] of rows) addNumber(numbers, Number(number));
  return numbers;
}
