import type { Check } from '../../model/check.js';
import type { DelimitedBatch } from '../../tables/delimited/delimited-batch.js';
import { noRecords, type RecordSet } from '../record-set.js';
import {
  BLANK_BIT,
  ColumnPass,
  FIRST_CHECK_BIT,
  MOST_CHECKS,
  type PassSettings,
  type ScannedCheck,
  UNKNOWN_BIT,
} from './column-pass.js';

/** The records for which something holds, and those on which the scanner cannot say. */
export interface Answer {
  readonly yes: RecordSet;
  readonly unknown: RecordSet;
}

export interface ColumnAnswers {
  readonly blank: Answer;
  readonly passed: ReadonlyMap<Check, Answer>;
}

/** All the checks on one column, in as few passes as their automata allow. */
export class ColumnScanner {
  private passes: ColumnPass[] = [];
  private verdicts = new Int32Array(0);

  constructor(
    private readonly column: number,
    checks: readonly ScannedCheck[],
    private readonly settings: PassSettings,
  ) {
    for (let from = 0; from === 0 || from < checks.length; from += MOST_CHECKS) {
      this.passes.push(new ColumnPass(column, checks.slice(from, from + MOST_CHECKS), settings));
    }
  }

  scan(batch: DelimitedBatch): ColumnAnswers {
    if (this.verdicts.length < batch.capacity) this.verdicts = new Int32Array(batch.capacity);
    const passed = new Map<Check, Answer>();
    const [blank] = this.passes.map((pass) => {
      pass.run(batch, this.verdicts);
      const sets = recordsByBit(this.verdicts, batch.count, FIRST_CHECK_BIT + pass.checks.length);
      const unknown = sets[UNKNOWN_BIT];
      pass.checks.forEach(({ check }, index) =>
        passed.set(check, { yes: sets[FIRST_CHECK_BIT + index], unknown }),
      );
      return { yes: sets[BLANK_BIT], unknown };
    });
    this.passes = this.passes.flatMap((pass) => (pass.product.isFull ? this.halves(pass) : pass));
    return { blank, passed };
  }

  /** Automata whose product is too large are often small apart. */
  private halves(pass: ColumnPass): ColumnPass[] {
    if (pass.checks.filter(({ automaton }) => automaton !== null).length < 2) return [pass];
    pass.product.release();
    const middle = pass.checks.length >> 1;
    return [pass.checks.slice(0, middle), pass.checks.slice(middle)].map(
      (checks) => new ColumnPass(this.column, checks, this.settings),
    );
  }
}

/** Turns a word for each record into a set for each bit. Most bits are the same in 32 records on end. */
function recordsByBit(verdicts: Int32Array, count: number, bitCount: number): RecordSet[] {
  const sets = Array.from({ length: bitCount }, () => noRecords(count));
  for (let first = 0; first < count; first += 32) {
    const end = Math.min(first + 32, count);
    let inAll = -1;
    let inAny = 0;
    for (let record = first; record < end; record++) {
      inAll &= verdicts[record];
      inAny |= verdicts[record];
    }
    for (let bit = 0; bit < bitCount; bit++) {
      let word = -((inAll >> bit) & 1) | 0;
      if (((inAny ^ inAll) >> bit) & 1) {
        for (let record = first; record < end; record++) word |= ((verdicts[record] >> bit) & 1) << record;
      }
      sets[bit][first >> 5] = word;
    }
  }
  return sets;
}
