import { afterAll } from 'vitest';
import { Sandbox } from '../../dist/language/sandbox/sandbox.js';

/** A sandbox that is closed after the file's tests. */
export function openSandbox(now: Date | null = null) {
  const sandbox = new Sandbox(now);
  afterAll(() => sandbox.close());
  return sandbox;
}

/** For each value: true, false, or the reason why there was no verdict. `asked` collects the columns read. */
export async function judge(sandbox, source, values, columns = {}, asked = new Set()) {
  const check = { name: 'My Script', place: 'Checks!A2', logic: { kind: 'script', source } };
  const { passed, reasons } = await sandbox.run(check, source, {
    values,
    rowNames: Object.keys(columns),
    rowValues(name) {
      asked.add(name);
      return new Map(Object.entries(columns)).get(name.toLowerCase());
    },
    describe: (index) => `data.csv:${index + 2}`,
  });
  return values.map((_, index) => (passed[index] === 1 ? true : (reasons.get(index) ?? false)));
}
