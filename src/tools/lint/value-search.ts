import type { ValueLogic } from '../../language/checks/check-type.js';
import { checkAutomaton, valueTest } from '../../language/checks/check-types.js';
import { fitsLength } from '../../language/checks/length.js';
import { type Automaton, TOO_LARGE } from '../../language/patterns/automaton.js';
import { SlowPatternError } from '../../language/patterns/pattern.js';
import { parseDecimal } from '../../language/values/decimal.js';
import { isBlank } from '../../model/blank.js';
import type { LogicOf } from '../../model/check.js';
import { readClock } from '../../model/clock.js';

/** That a value passes a check, or that it does not. */
interface Constraint {
  readonly logic: ValueLogic;
  readonly passes: boolean;
}

const FILLED: Constraint = { logic: { kind: 'population', populated: true }, passes: true };
const PRINTABLE_ASCII = Array.from({ length: 95 }, (_, index) => index + 32);
const LAST_CODE_POINT = 0x10ffff;
const MOST_STEPS = 100_000;
const CLOCK = readClock(undefined);

/** Whether a value of any kind may meet the constraint, on any day. */
export function mayMeet({ logic, passes }: Constraint, value: string): boolean {
  if (logic.kind === 'date' && value !== '' && [logic.earliest, logic.latest].includes('today')) return true;
  try {
    return (['text', 'number', 'date'] as const).some((kind) => testOf(logic)(value, kind, CLOCK) === passes);
  } catch (error) {
    if (error instanceof SlowPatternError) return true;
    throw error;
  }
}

/** True only when it is certain that no value other than a blank meets all the constraints. */
export function noValueMeets(constraints: readonly Constraint[]): boolean {
  const list = constraints
    .flatMap(({ logic, passes }) => (logic.kind === 'list' && passes !== logic.forbidden ? logic : []))
    .at(0);
  if (list !== undefined) {
    const telling = list.ignoreCase
      ? constraints.filter(({ logic }) => ['list', 'number'].includes(logic.kind))
      : constraints;
    if (!list.entries.some((entry) => !isBlank(entry) && telling.every((one) => mayMeet(one, entry))))
      return true;
    if (!list.ignoreCase) return false;
  }
  return boundsClash(constraints) || noTextMeets([FILLED, ...constraints]);
}

function boundsClash(constraints: readonly Constraint[]): boolean {
  const wanted = constraints.filter(({ passes }) => passes).map(({ logic }) => logic);
  return wanted.some((low) => wanted.some((high) => startsAbove(low, high)));
}

function startsAbove(low: ValueLogic, high: ValueLogic): boolean {
  if (low.kind === 'length' && high.kind === 'length')
    return low.bound === 'min' && high.bound === 'max' && low.length > high.length;
  if (low.kind === 'date' && high.kind === 'date' && low.format === high.format) {
    const [first, last] = [low.earliest ?? 'today', high.latest ?? 'today'];
    return first !== 'today' && last !== 'today' && first > last;
  }
  if (low.kind !== 'number' || high.kind !== 'number') return false;
  const [least, greatest] = [parseDecimal(low.least ?? ''), parseDecimal(high.greatest ?? '')];
  return least !== undefined && greatest !== undefined && least.compare(greatest) > 0;
}

interface Walker {
  readonly automaton: Automaton;
  readonly passes: boolean;
}

/** Leaving out a check that has no automaton can hide a clash, but never invent one. */
function noTextMeets(constraints: readonly Constraint[]): boolean {
  const walkers = constraints.flatMap(({ logic, passes }) => {
    const automaton = automatonOf(logic);
    return automaton === null ? [] : [{ automaton, passes }];
  });
  // Nearly always a value is found among the first letters tried, which spares sorting all of Unicode.
  if (mayAccept(walkers, PRINTABLE_ASCII)) return false;
  return !mayAccept(
    walkers,
    walkers.flatMap(({ automaton }) => classStarts(automaton)),
  );
}

function mayAccept(walkers: readonly Walker[], codePoints: readonly number[]): boolean {
  const classesOf = (codePoint: number): string =>
    walkers.map(({ automaton }) => automaton.classOf(codePoint)).join();
  const letters = [...new Map(codePoints.map((codePoint) => [classesOf(codePoint), codePoint])).values()];
  const start = walkers.map(({ automaton }) => automaton.start);
  const reached = new Map([[start.join(), start]]);
  let steps = 0;
  for (const states of reached.values()) {
    if (walkers.every(({ automaton, passes }, index) => automaton.accepts(states[index]) === passes))
      return true;
    for (const letter of letters) {
      const next = walkers.map(({ automaton }, index) => automaton.step(states[index], letter));
      if (next.includes(TOO_LARGE) || ++steps > MOST_STEPS) return true;
      reached.set(next.join(), next);
    }
  }
  return false;
}

function lengthAutomaton(logic: LogicOf<'length'>): Automaton {
  return {
    start: 0,
    step: (count) => Math.min(count + 1, logic.length + 1),
    accepts: (count) => fitsLength(logic, count),
    classOf: () => 0,
  };
}

const testOf = remembered(valueTest);

const automatonOf = remembered((logic: ValueLogic) =>
  logic.kind === 'length' ? lengthAutomaton(logic) : checkAutomaton(logic),
);

const classStarts = remembered((automaton: Automaton) => {
  const starts: number[] = [];
  for (let codePoint = 0, before = NaN; codePoint <= LAST_CODE_POINT; codePoint++) {
    const current = automaton.classOf(codePoint);
    if (current !== before) starts.push(codePoint);
    before = current;
  }
  return starts;
});

function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}
