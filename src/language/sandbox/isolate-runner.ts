import type { Batch, ColumnReply, Judged, NonVerdict } from './protocol.js';

interface Runner {
  judge(batch: Batch): Judged;
  /** The result of the last batch, if it was finished. */
  judged(): Judged | undefined;
}

/**
 * Runs inside the isolate, which gets this function as source text, so it can use nothing from outside itself.
 * `progress` is shared with the watchdog and holds the index of the record being judged.
 */
export function createRunner(
  script: (value: string, input1: string[], row: object) => unknown,
  mayLeaveGlobals: boolean,
  progress: Int32Array,
  fetchColumn: (name: string) => ColumnReply,
): Runner {
  'use strict';
  class UnknownName extends ReferenceError {}
  const globals = globalThis as Record<string, unknown>;
  const columns = new Map<string, ColumnReply>();
  let rowNames = new Set<string>();
  let index = 0;
  let result: Judged | undefined;

  function columnNamed(name: string): ColumnReply {
    let column = columns.get(name);
    if (column === undefined) columns.set(name, (column = fetchColumn(name)));
    return column;
  }

  function has(name: string | symbol): boolean {
    return typeof name === 'string' && (rowNames.has(name) || typeof columnNamed(name) !== 'string');
  }

  function read(name: string | symbol): unknown {
    if (typeof name !== 'string') return undefined;
    const column = columnNamed(name);
    if (typeof column !== 'string')
      return column.text.slice(column.offsets[index], column.offsets[index + 1]);
    if (name in Object.prototype || name === 'toJSON') return Reflect.get(Object.prototype, name);
    throw new UnknownName(column);
  }

  function refuseChange(): never {
    throw new TypeError('row cannot be changed');
  }

  const row = new Proxy(
    {},
    {
      get: (_, name) => read(name),
      has: (_, name) => has(name),
      ownKeys: () => [...rowNames],
      getOwnPropertyDescriptor: (_, name) =>
        has(name) ? { get: () => read(name), enumerable: true, configurable: true } : undefined,
      set: refuseChange,
      defineProperty: refuseChange,
      deleteProperty: refuseChange,
      preventExtensions: refuseChange,
    },
  );

  function describeThrown(thrown: unknown): NonVerdict {
    try {
      if (thrown instanceof UnknownName) return [index, 'unknown-name', String(thrown.message).slice(0, 300)];
      const message: unknown = (thrown as Partial<Error> | null)?.message;
      return [index, 'threw', String(message || thrown).slice(0, 100)];
    } catch {
      return [index, 'threw', 'an object'];
    }
  }

  function describeGiven(given: unknown): NonVerdict {
    if (typeof given === 'string') return [index, 'gave-text', given.slice(0, 100)];
    if (given === undefined) return [index, 'gave', 'nothing'];
    if (given === null || typeof given === 'number') return [index, 'gave', String(given)];
    if (given instanceof Promise) return [index, 'gave', 'a promise'];
    if (Array.isArray(given)) return [index, 'gave', 'a list'];
    return [index, 'gave', typeof given === 'object' ? 'an object' : `a ${typeof given}`];
  }

  function judge(batch: Batch): Judged {
    const { text, offsets } = batch.values;
    const count = offsets.length - 1;
    const passed = new Uint8Array(count);
    const nonVerdicts: NonVerdict[] = [];
    result = undefined;
    rowNames = new Set(batch.rowNames);
    columns.clear();
    for (const [name, column] of batch.columns) columns.set(name, column);

    for (index = 0; index < count; index++) {
      progress[0] = index;
      const value = text.slice(offsets[index], offsets[index + 1]);
      try {
        const verdict = script(value, [value], row);
        if (verdict === true || verdict === 'Y' || verdict === 'true') passed[index] = 1;
        else if (verdict !== false && verdict !== 'N' && verdict !== 'false') {
          nonVerdicts.push(describeGiven(verdict));
        }
      } catch (thrown) {
        nonVerdicts.push(describeThrown(thrown));
      }
      // Built-in globals are not enumerable, so these are the script's own.
      if (mayLeaveGlobals) for (const name of Object.keys(globals)) Reflect.deleteProperty(globals, name);
    }
    progress[0] = -1;
    return (result = { kind: 'judged', passed, nonVerdicts });
  }

  return { judge, judged: () => result };
}

/** Also runs inside the isolate, as source text. */
export function prepareGlobals(now: number | null): void {
  // These can wait, or take memory that the isolate's limit does not count.
  for (const name of ['WebAssembly', 'SharedArrayBuffer', 'Atomics', 'FinalizationRegistry']) {
    Reflect.deleteProperty(globalThis, name);
  }
  if (now === null) return;
  Date.now = () => now;
  globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
    apply: (RealDate) => new RealDate(now).toString(),
    construct: (RealDate, parts, target) =>
      Reflect.construct(RealDate, parts.length > 0 ? parts : [now], target) as Date,
  });
}
