import { fitsLength } from '../../checks/length.js';
import { isBlankCharacter } from '../../model/blank.js';
import type { Check } from '../../model/check.js';
import type { Automaton } from '../../patterns/automaton.js';
import type { DelimitedBatch } from '../../tables/delimited/delimited-batch.js';
import { QUOTE } from '../../tables/delimited/record-splitter.js';
import { codePointAt, isStable, sequenceLength } from './code-points.js';
import { MISS, Product, type StateBudget, VERDICT } from './product.js';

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
  readonly trim: boolean;
  /** A value is blank when any of these accepts it. */
  readonly blanks: readonly Automaton[];
  readonly budget: StateBudget;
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
    this.product = new Product(automata, verdictOf, settings.budget);
  }

  /** Writes a verdict for each record of the batch. */
  run(batch: DelimitedBatch, verdicts: Int32Array): void {
    const { bytes, offsets, count } = batch;
    const { product, lengthVerdicts } = this;
    const { trim } = this.settings;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const stride = batch.width + 1;
    const longest = lengthVerdicts.length - 1;
    const first = product.start;
    const { table } = product;
    for (let record = 0, field = this.column; record < count; record++, field += stride) {
      let start = offsets[field];
      let end = offsets[field + 1] - 1;
      const quoted = start < end && bytes[start] === QUOTE;
      if (quoted) {
        start++;
        end--;
      }
      if (trim) {
        while (start < end && isBlankAscii(bytes[start])) start++;
        while (start < end && isBlankAscii(bytes[end - 1])) end--;
      }
      let state = first;
      let at = start;
      for (; at + 4 <= end; at += 4) {
        const word = view.getInt32(at, true);
        state = table[(state + (word & 0xff)) | 0];
        state = table[(state + ((word >> 8) & 0xff)) | 0];
        state = table[(state + ((word >> 16) & 0xff)) | 0];
        state = table[(state + (word >>> 24)) | 0];
      }
      for (; at < end; at++) state = table[(state + bytes[at]) | 0];
      if (state === MISS) {
        verdicts[record] = batch.faults.has(record) ? UNKNOWN : this.walk(batch, start, end, quoted);
      } else {
        const verdict = table[state + VERDICT];
        verdicts[record] =
          verdict & BLANK ? verdict : verdict | lengthVerdicts[Math.min(end - start, longest)];
      }
    }
  }

  /** The slow way, by code points: for a step not yet made, a quote, or a byte outside ASCII. */
  private walk(
    { bytes, text: { codec } }: DelimitedBatch,
    start: number,
    end: number,
    quoted: boolean,
  ): number {
    const { product, lengthVerdicts } = this;
    let state = product.start;
    let length = 0;
    for (let at = start; at < end && state !== MISS; length++) {
      const byte = bytes[at];
      if (byte < 0x80) {
        state = product.table[(state + byte) | 0] || product.step(state, byte);
        at += quoted && byte === QUOTE ? 2 : 1;
      } else {
        const codePoint = codePointAt(bytes, at, codec);
        if (!isStable(codePoint) || (this.settings.trim && isBlankCharacter(codePoint))) return UNKNOWN;
        state = product.step(state, codePoint);
        at += sequenceLength(byte, codec);
      }
    }
    if (state === MISS) return UNKNOWN;
    const verdict = product.table[state + VERDICT];
    return verdict & BLANK ? verdict : verdict | lengthVerdicts[Math.min(length, lengthVerdicts.length - 1)];
  }
}

function isBlankAscii(byte: number): boolean {
  return byte < 0x80 && isBlankCharacter(byte);
}
