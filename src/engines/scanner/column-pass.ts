import { fitsLength } from '../../language/checks/length.js';
import type { Automaton } from '../../language/patterns/automaton.js';
import { isBlankCharacter } from '../../model/blank.js';
import type { Check } from '../../model/check.js';
import type { DelimitedBatch } from '../../sources/delimited/delimited-batch.js';
import { EQUALS, QUOTE } from '../../sources/delimited/record-splitter.js';
import { noRecords, type RecordSet } from '../record-set.js';
import { codePointAt, isStable, sequenceLength } from './code-points.js';
import type { Kernel } from './kernel/kernel.js';
import { MISS, Product } from './product.js';

/** A verdict is a word of bits: these two, then one for each check that passed. */
export const BLANK_BIT = 0;
export const UNKNOWN_BIT = 1;
export const FIRST_CHECK_BIT = 2;
export const MOST_CHECKS = 28;

/** Lengths are counted beside the automaton, since counting in it would multiply its states. */
export const MOST_LENGTH = 10_000;

const BLANK = 1 << BLANK_BIT;
const UNKNOWN = 1 << UNKNOWN_BIT;

/** Only a length check has no automaton. */
export interface ScannedCheck {
  readonly check: Check;
  readonly automaton: Automaton | null;
}

export interface PassSettings {
  readonly kernel: Kernel;
  readonly trim: boolean;
  /** A value is blank when any of these accepts it. */
  readonly blanks: readonly Automaton[];
}

/** Judges some checks on one column in one pass over its bytes, building no strings. */
export class ColumnPass {
  readonly product: Product;
  /** The bits of the length checks, by length. The last entry serves all longer values. */
  private readonly lengthVerdicts: Int32Array;

  constructor(
    private readonly column: number,
    readonly checks: readonly ScannedCheck[],
    private readonly settings: PassSettings,
  ) {
    const bits = (passes: (check: ScannedCheck) => boolean): number =>
      checks.reduce((word, check, index) => word | (Number(passes(check)) << (FIRST_CHECK_BIT + index)), 0);
    const longest = Math.max(
      0,
      ...checks.map(({ check: { logic } }) => (logic.kind === 'length' ? logic.length : 0)),
    );
    this.lengthVerdicts = Int32Array.from({ length: longest + 2 }, (_, length) =>
      bits(({ check: { logic } }) => logic.kind === 'length' && fitsLength(logic, length)),
    );
    const ofBlank =
      BLANK | this.lengthVerdicts[0] | bits(({ automaton }) => automaton?.accepts(automaton.start) ?? false);
    const automata = [...settings.blanks, ...checks.flatMap(({ automaton }) => automaton ?? [])];
    const verdictOf = (accepted: readonly boolean[]): number => {
      if (accepted.slice(0, settings.blanks.length).includes(true)) return ofBlank;
      return bits(({ automaton }) => automaton !== null && accepted[automata.indexOf(automaton)]);
    };
    this.product = new Product(settings.kernel, automata, verdictOf);
  }

  /** For each bit of the verdicts, the records that have it; bits past the last record mean nothing. */
  run(batch: DelimitedBatch): RecordSet[] {
    const { column, lengthVerdicts } = this;
    const { kernel, trim } = this.settings;
    const { loops, missed, starts, sizes, verdicts } = kernel;
    kernel.lengths.set(lengthVerdicts);
    const misses = loops.scanColumn(
      column,
      batch.width,
      batch.count,
      this.product.start,
      lengthVerdicts.length - 1,
      trim,
      batch.text.codec.kind === 'utf-8',
    );
    for (let at = 0; at < misses; at++) {
      const record = missed[at];
      const start = starts[record];
      const end = start + sizes[record];
      const quoted = batch.bytes[batch.offsets[record * (batch.width + 1) + column]] === QUOTE;
      // A field such as `="001"` is not the text that it holds.
      const isFormula = batch.bytes[start] === EQUALS;
      verdicts[record] =
        end < 0 || isFormula || batch.faults.has(record) ? UNKNOWN : this.walk(batch, start, end, quoted);
    }
    const sets = Array.from({ length: FIRST_CHECK_BIT + this.checks.length }, () => noRecords(batch.count));
    loops.gatherBits(sets[0].length, sets.length);
    sets.forEach((set, bit) => {
      for (let word = 0; word < set.length; word++) set[word] = kernel.sets[bit * set.length + word];
    });
    return sets;
  }

  /** The slow way, by code points: for a step that the kernel does not know yet, or a quote. */
  private walk(
    { bytes, text: { codec } }: DelimitedBatch,
    start: number,
    end: number,
    quoted: boolean,
  ): number {
    const { product, lengthVerdicts } = this;
    const { kernel, trim } = this.settings;
    let state = product.start;
    let length = 0;
    for (let at = start; at < end && state !== MISS; length++) {
      const byte = bytes[at];
      if (byte < 0x80) {
        state = kernel.table[state + byte] || product.step(state, byte);
        at += quoted && byte === QUOTE ? 2 : 1;
      } else {
        const codePoint = codePointAt(bytes, at, codec);
        if (!isStable(codePoint) || (trim && isBlankCharacter(codePoint))) return UNKNOWN;
        const size = sequenceLength(byte, codec);
        const next = product.step(state, codePoint);
        kernel.loops.noteWideStep(state, bytes.readUIntLE(at, size), next);
        state = next;
        at += size;
      }
    }
    if (state === MISS) return UNKNOWN;
    const verdict = kernel.table[state + kernel.verdictColumn];
    return verdict & BLANK ? verdict : verdict | lengthVerdicts[Math.min(length, lengthVerdicts.length - 1)];
  }
}
