import { traitsFor } from './anchors.js';
import { type CharSet, contains } from './char-set.js';
import { CodePointCache } from './code-point-cache.js';
import type { CaseMode } from './letter-case.js';
import {
  type Anchor,
  hasAtomicRounds,
  lengthOf,
  type Look,
  type Repeat,
  someNode,
  type Tree,
} from './tree.js';

type Operation =
  | 'set'
  | 'run'
  | 'give-back'
  | 'split'
  | 'anchor'
  | 'open'
  | 'close'
  | 'reference'
  | 'enter-loop'
  | 'loop'
  | 'round'
  | 'atomic'
  | 'look'
  | 'reach'
  | 'succeed';

/** One shape serves every operation, which keeps the matcher's loop fast. */
export class Instruction {
  /** The second way on, or the start of a body. */
  other = 0;
  register = 0;
  min = 0;
  max = 0;
  lazy = false;
  /** Whether failing here once means failing at the same position again. */
  memoizable = false;
  /** Membership of a set as 0 or 1, or the traits that an anchor reads. */
  cache: CodePointCache | undefined = undefined;
  anchor: Anchor = 'start';
  caseMode: CaseMode = 'exact';
  look: Look | undefined = undefined;

  constructor(
    readonly operation: Operation,
    readonly next: number,
  ) {}
}

const SUCCEED = 0;

function membership(set: CharSet): CodePointCache {
  return new CodePointCache((codePoint) => Number(contains(set, codePoint)));
}

/** A pattern as instructions for the backtracking matcher. */
export class Program {
  readonly instructions = [new Instruction('succeed', SUCCEED)];
  readonly start: number;
  registerCount = 0;
  /** Each group that is referred to has three registers: start, end, and start while open. */
  readonly groupRegisters = new Map<number, number>();
  private readonly refersBack: boolean;
  private depth = 0;

  /** `kept` are groups whose text is wanted after a match. */
  constructor(tree: Tree, anywhere: boolean, kept: readonly number[] = []) {
    someNode(tree, (node) => {
      if (node.kind === 'reference') this.groupRegisters.set(node.group, this.reserve(3));
      return false;
    });
    this.refersBack = this.groupRegisters.size > 0;
    for (const group of kept) this.groupRegisters.set(group, this.reserve(3));
    const end = anywhere ? SUCCEED : this.build({ kind: 'anchor', anchor: 'end' }, SUCCEED);
    this.start = this.build(tree, end);
  }

  private build(tree: Tree, next: number): number {
    switch (tree.kind) {
      case 'set':
        return this.add('set', next, { cache: membership(tree.set) });
      case 'anchor':
        return this.add('anchor', next, { anchor: tree.anchor, cache: traitsFor([tree.anchor]) });
      case 'sequence':
        return tree.parts.reduceRight((rest, part) => this.build(part, rest), next);
      case 'choice':
        return tree.parts
          .map((part) => this.build(part, next))
          .reduceRight((other, first) => this.add('split', first, { other }));
      case 'capture': {
        const register = this.groupRegisters.get(tree.group);
        if (register === undefined) return this.build(tree.body, next);
        const close = this.add('close', next, { register });
        return this.add('open', this.build(tree.body, close), { register });
      }
      case 'reference': {
        const register = this.groupRegisters.get(tree.group);
        return this.add('reference', next, { register, caseMode: tree.caseMode });
      }
      case 'atomic':
        return this.add('atomic', next, { other: this.buildInner(tree.body, SUCCEED) });
      case 'look': {
        const register = this.reserve(1);
        const end = tree.behind ? this.add('reach', SUCCEED, { register }) : SUCCEED;
        const [min, max] = lengthOf(tree.body);
        const other = this.buildInner(tree.body, end);
        return this.add('look', next, { other, register, min, max, look: tree });
      }
      case 'repeat':
        return this.repeat(tree, next);
    }
  }

  private repeat(repeat: Repeat, next: number): number {
    const { body, min, max, lazy } = repeat;
    if (body.kind === 'set' && !lazy) {
      const other = this.add('give-back', next, {});
      return this.add('run', next, { other, min, max, cache: membership(body.set) });
    }
    // The count of rounds, then where the current round began.
    const register = this.reserve(2);
    const memoizable = this.depth === 0 && max === Infinity && !this.refersBack;
    const loop = this.add('loop', next, { register, min, max, lazy, memoizable });
    const round = this.buildInner(hasAtomicRounds(repeat) ? atomicRound(body) : body, loop);
    this.instructions[loop].other = this.add('round', round, { register });
    return this.add('enter-loop', loop, { register });
  }

  private buildInner(tree: Tree, next: number): number {
    this.depth++;
    const entry = this.build(tree, next);
    this.depth--;
    return entry;
  }

  private reserve(count: number): number {
    return (this.registerCount += count) - count;
  }

  private add(operation: Operation, next: number, fields: Partial<Instruction>): number {
    return this.instructions.push(Object.assign(new Instruction(operation, next), fields)) - 1;
  }
}

/** Going back over a round restores the repeated group's own text, but not that of groups inside. */
function atomicRound(body: Tree): Tree {
  if (body.kind === 'set') return body;
  if (body.kind !== 'capture') return { kind: 'atomic', body };
  return { ...body, body: { kind: 'atomic', body: body.body } };
}
