import { readFileSync } from 'node:fs';
import type { DelimitedText } from '../../../sources/delimited/batch-cursor.js';
import type { SplitKernel } from '../../../sources/delimited/plain-records.js';

/** Described in assembly/, which is compiled to WebAssembly. */
interface Loops extends Readonly<SplitKernel['loops']> {
  scanColumn(
    column: number,
    width: number,
    count: number,
    first: number,
    longest: number,
    trim: boolean,
    isUtf8: boolean,
  ): number;
  noteWideStep(state: number, character: number, next: number): void;
  forgetWideSteps(): void;
  gatherBits(words: number, bitCount: number): void;
}

const ARRAYS = [
  'MARKS',
  'OFFSETS',
  'ENDS',
  'STARTS',
  'SIZES',
  'VERDICTS',
  'MISSED',
  'SETS',
  'LENGTHS',
  'WIDE_STEPS',
  'TABLE',
  'END',
] as const;

type Constant = (typeof ARRAYS)[number] | 'BYTES' | 'ROW' | 'VERDICT';

type Exports = Loops & Record<Constant, { value: number }> & { memory: { buffer: ArrayBuffer } };

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

/**
 * The scanner's inner loops and the memory that they work in. Each thread has one, which all its runs share,
 * so nothing may be awaited between filling an array and the last use of what it holds.
 */
export class Kernel implements SplitKernel {
  readonly loops: Loops;
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  readonly ends: Int32Array;
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
  readonly verdicts: Int32Array;
  readonly missed: Int32Array;
  readonly sets: Int32Array;
  readonly lengths: Int32Array;
  /** The system gives it memory only as rows are written. */
  readonly table: Int32Array;
  /** Where in a state's row its verdict stands. */
  readonly verdictColumn: number;
  private readonly rowLength: number;
  private readonly freeRows: number[] = [];
  /** Row 0 stays all zeros. */
  private unusedRows = 1;

  constructor(exports: Exports) {
    const { buffer } = exports.memory;
    const words = (name: (typeof ARRAYS)[number]): Int32Array =>
      new Int32Array(buffer).subarray(
        exports[name].value / 4,
        exports[ARRAYS[ARRAYS.indexOf(name) + 1]].value / 4,
      );
    this.loops = exports;
    this.bytes = new Uint8Array(buffer).subarray(exports.BYTES.value, exports.MARKS.value);
    this.offsets = words('OFFSETS');
    this.ends = words('ENDS');
    this.starts = words('STARTS');
    this.sizes = words('SIZES');
    this.verdicts = words('VERDICTS');
    this.missed = words('MISSED');
    this.sets = words('SETS');
    this.lengths = words('LENGTHS');
    this.table = words('TABLE');
    this.verdictColumn = exports.VERDICT.value;
    this.rowLength = exports.ROW.value;
  }

  /** Where an empty row of the table starts, unless the table is full. */
  takeRow(): number | undefined {
    const isFull = this.unusedRows * this.rowLength === this.table.length;
    return this.freeRows.pop() ?? (isFull ? undefined : this.unusedRows++ * this.rowLength);
  }

  freeRow(start: number): void {
    this.table.fill(0, start, start + this.rowLength);
    this.freeRows.push(start);
  }
}

let loaded: Kernel | null | undefined;

/** Null where WebAssembly cannot run: under `--jitless`, or a limit on address space such as `ulimit -v`. */
export function loadKernel(): Kernel | null {
  if (loaded !== undefined) return loaded;
  const bytes = readFileSync(new URL('./kernel.wasm', import.meta.url));
  try {
    loaded = new Kernel(new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports);
  } catch {
    loaded = null;
  }
  return loaded;
}

/** Null also for what is not delimited text, or is in an encoding whose characters can hold a delimiter's byte. */
export function kernelFor(delimited: DelimitedText | undefined): Kernel | null {
  return delimited === undefined || delimited.text.codec.kind === 'double-byte' ? null : loadKernel();
}
