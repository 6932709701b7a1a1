import { SlowPatternError, stepsAllowed } from './budget.js';
import {
  anchorHoldsAt,
  contextStart,
  NO_MATCH,
  passMember,
  previous,
  recurringLength,
  widthOf,
} from './positions.js';
import type { Instruction, Program } from './program.js';

const FRAME = 3;
const SMALL_STACK = FRAME * 2 ** 8;
const MAX_STACK = FRAME * 2 ** 23;
/** Remembering failures costs more than it saves until a value has proved hard. */
const STEPS_BEFORE_MEMOIZING = 10_000;
const MAX_REMEMBERED = 1_000_000;

interface Match {
  readonly start: number;
  readonly end: number;
  /** The text of a kept group, empty if it took no part. Valid until the next match is asked for. */
  group(number: number): string;
}

/**
 * Tries a pattern's choices in Java's order. Choices not yet tried wait on a stack of frames:
 * an instruction, a position and a lowest position; or a register (negative) and its old content.
 */
export class Backtracker {
  private value = '';
  private steps = 0;
  private stack = new Int32Array(SMALL_STACK);
  private top = 0;
  private instructions: readonly Instruction[] = [];
  private readonly registers: Int32Array;
  private readonly tried = new Set<number>();

  constructor(
    private readonly programs: readonly Program[],
    private readonly anywhere: boolean,
  ) {
    const most = programs.reduce((count, program) => Math.max(count, program.registerCount), 0);
    this.registers = new Int32Array(most);
  }

  test(value: string): boolean {
    this.begin(value);
    return this.programs.some((program) => this.search(program, 0) !== undefined);
  }

  /** Each match of the first program, as Java finds them. All draw on one allowance of work. */
  *matches(value: string): Generator<Match> {
    const [program] = this.programs;
    this.begin(value);
    for (let span = this.search(program, 0); span !== undefined;) {
      const [start, end] = span;
      const group = (number: number): string => {
        const register = program.groupRegisters.get(number)!;
        return value.slice(this.registers[register], this.registers[register + 1]);
      };
      yield { start, end, group };
      span = this.search(program, end > start ? end : end + widthOf(value.codePointAt(end) ?? 0));
    }
  }

  private begin(value: string): void {
    this.value = value;
    this.steps = 0;
    this.top = 0;
    if (this.stack.length > SMALL_STACK) this.stack = new Int32Array(SMALL_STACK);
  }

  private search(
    { instructions, start, registerCount }: Program,
    first: number,
  ): [number, number] | undefined {
    this.instructions = instructions;
    this.registers.fill(NO_MATCH, 0, registerCount);
    if (this.tried.size > 0) this.tried.clear();
    const last = this.anywhere ? this.value.length : 0;
    for (let from = first; from <= last; from += widthOf(this.value.codePointAt(from) ?? 0)) {
      const end = this.match(start, from);
      if (end !== NO_MATCH) return [from, end];
    }
    return undefined;
  }

  /** Where the first match ends. It recurses only as deep as look-arounds and atomic groups nest. */
  private match(entry: number, from: number): number {
    const { instructions, registers, value } = this;
    const allowed = stepsAllowed(value);
    const base = this.top;
    let current = entry;
    let position = from;
    for (;;) {
      if (++this.steps > allowed) throw new SlowPatternError();
      const instruction = instructions[current];
      const { register, other } = instruction;
      let { next } = instruction;
      switch (instruction.operation) {
        case 'set':
          position = passMember(value, position, instruction.cache!);
          break;
        case 'run':
          position = this.run(instruction, position);
          break;
        case 'give-back': {
          // The frame that led here has just been taken off, and is still in place.
          const lowest = this.stack[this.top + 2];
          position = Math.max(previous(value, position), lowest);
          if (position > lowest) this.push(current, position, lowest);
          break;
        }
        case 'split':
          this.push(other, position, 0);
          break;
        case 'anchor':
          if (!this.holds(instruction, position)) position = NO_MATCH;
          break;
        case 'open':
          this.store(register + 2, position);
          break;
        case 'close':
          this.store(register, registers[register + 2]);
          this.store(register + 1, position);
          break;
        case 'reference':
          position = this.passReference(instruction, position);
          break;
        case 'enter-loop':
          this.store(register, 0);
          this.store(register + 1, NO_MATCH);
          break;
        case 'loop': {
          const rounds = registers[register];
          if (position === registers[register + 1] || rounds >= instruction.max) break;
          if (rounds < instruction.min) next = other;
          else if (instruction.memoizable && this.triedBefore(current, position)) position = NO_MATCH;
          else if (instruction.lazy) this.push(other, position, 0);
          else {
            this.push(next, position, 0);
            next = other;
          }
          break;
        }
        case 'round':
          this.store(register, registers[register] + 1);
          this.store(register + 1, position);
          break;
        case 'atomic':
          position = this.match(other, position);
          break;
        case 'look':
          if (this.sees(instruction, position) === instruction.look!.negated) position = NO_MATCH;
          break;
        case 'reach':
          if (position !== registers[register]) position = NO_MATCH;
          break;
        case 'succeed':
          // As in Java, what a finished body has captured is not undone later.
          this.top = base;
          return position;
      }
      current = next;
      while (position === NO_MATCH) {
        if (this.top === base) return NO_MATCH;
        this.top -= FRAME;
        current = this.stack[this.top];
        if (current < 0) registers[~current] = this.stack[this.top + 1];
        else position = this.stack[this.top + 1];
      }
    }
  }

  /** A greedy repeat of one set needs a single frame however long it runs. */
  private run({ cache, min, max, other }: Instruction, from: number): number {
    let position = from;
    let lowest = from;
    let count = 0;
    while (count < max) {
      const after = passMember(this.value, position, cache!);
      if (after === NO_MATCH) break;
      position = after;
      if (++count === min) lowest = position;
    }
    this.steps += count >> 1;
    if (count < min) return NO_MATCH;
    if (position > lowest) this.push(other, position, lowest);
    return position;
  }

  private holds({ anchor, cache }: Instruction, position: number): boolean {
    if (anchor === 'start') return position === 0;
    if (anchor === 'end') return position === this.value.length;
    const start = contextStart(this.value, position, cache!);
    this.steps += 2 * (position - start);
    return anchorHoldsAt(this.value, start, position, anchor, cache!);
  }

  private passReference({ register, caseMode }: Instruction, position: number): number {
    const from = this.registers[register];
    const to = this.registers[register + 1];
    if (from === NO_MATCH) return NO_MATCH;
    const length = recurringLength(this.value, position, from, to, caseMode);
    this.steps += caseMode === 'unicode' ? 16 * (length + 1) : length;
    return length === to - from ? position + length : NO_MATCH;
  }

  private sees({ look, other, register, min, max }: Instruction, position: number): boolean {
    const { behind } = look!;
    if (!behind) return this.match(other, position) !== NO_MATCH;
    this.registers[register] = position;
    for (let length = 0, from = position; length <= max && from >= 0; length++) {
      if (length >= min && this.match(other, from) !== NO_MATCH) return true;
      from = behind === 'units' ? from - 1 : previous(this.value, from);
      this.steps++;
    }
    return false;
  }

  private triedBefore(loop: number, position: number): boolean {
    if (this.steps < STEPS_BEFORE_MEMOIZING || this.tried.size >= MAX_REMEMBERED) return false;
    const key = position * this.instructions.length + loop;
    if (this.tried.has(key)) return true;
    this.tried.add(key);
    return false;
  }

  private store(register: number, content: number): void {
    this.push(~register, this.registers[register], 0);
    this.registers[register] = content;
  }

  private push(target: number, position: number, lowest: number): void {
    if (this.top === this.stack.length) {
      if (this.top >= MAX_STACK) throw new SlowPatternError();
      const larger = new Int32Array(this.top * 2);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.top] = target;
    this.stack[this.top + 1] = position;
    this.stack[this.top + 2] = lowest;
    this.top += FRAME;
  }
}
