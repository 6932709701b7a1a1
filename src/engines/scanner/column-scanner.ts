import type { Check } from '../../model/check.js';
import type { DelimitedBatch } from '../../sources/delimited/delimited-batch.js';
import type { RecordSet } from '../record-set.js';
import {
  BLANK_BIT,
  UNKNOWN_BIT,
  ColumnPass,
  FIRST_CHECK_BIT,
  MOST_CHECKS,
  type PassSettings,
  type ScannedCheck,
} from './column-pass.js';

/** The records for which something holds, and those on which the scanner cannot say. */
export interface Answer {
  readonly yes: RecordSet;
  readonly unknown: RecordSet;
}

interface ColumnAnswers {
  readonly blank: Answer;
  readonly passed: ReadonlyMap<Check, Answer>;
}

/** All the checks on one column, in as few passes as their automata allow. */
export class ColumnScanner {
  private passes: ColumnPass[] = [];

  constructor(
    private readonly column: number,
    checks: readonly ScannedCheck[],
    private readonly settings: PassSettings,
  ) {
    for (let from = 0; from === 0 || from < checks.length; from += MOST_CHECKS) {
      this.passes.push(new ColumnPass(column, checks.slice(from, from + MOST_CHECKS), settings));
    }
  }

  /** The batch must be loaded in the kernel. */
  scan(batch: DelimitedBatch): ColumnAnswers {
    const passed = new Map<Check, Answer>();
    const [blank] = this.passes.map((pass) => {
      const sets = pass.run(batch);
      const unknown = sets[UNKNOWN_BIT];
      pass.checks.forEach(({ check }, index) =>
        passed.set(check, { yes: sets[FIRST_CHECK_BIT + index], unknown }),
      );
      return { yes: sets[BLANK_BIT], unknown };
    });
    this.passes = this.passes.flatMap((pass) => (pass.product.isFull ? this.halves(pass) : pass));
    return { blank, passed };
  }

  release(): void {
    for (const { product } of this.passes) product.release();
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
