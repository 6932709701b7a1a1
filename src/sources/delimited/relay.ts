/** Where reading stands at the start of a chunk. */
interface Baton {
  readonly position: number;
  readonly line: number;
  readonly records: number;
  /** Which encoding has been guessed, as an index that the readers agree on. */
  readonly guess: number;
}

const CLAIMED = 0;
const TURN = 1;
const CANCELLED = -1;

/** Shared memory through which threads claim the chunks of a file, and hand the baton from each to the next. */
export class Relay {
  private readonly counters: Int32Array;
  private readonly baton: Float64Array;

  constructor(readonly memory = new SharedArrayBuffer(40)) {
    this.counters = new Int32Array(memory, 0, 2);
    this.baton = new Float64Array(memory, 8, 4);
  }

  claim(): number {
    return Atomics.add(this.counters, CLAIMED, 1);
  }

  /** Waits until the chunk before this one has been split. Undefined once the run is cancelled. */
  async take(chunk: number): Promise<Baton | undefined> {
    for (let turn; (turn = Atomics.load(this.counters, TURN)) !== chunk;) {
      if (turn === CANCELLED) return undefined;
      await Atomics.waitAsync(this.counters, TURN, turn).value;
    }
    const [position, line, records, guess] = this.baton;
    return { position, line, records, guess };
  }

  hand(chunk: number, { position, line, records, guess }: Baton): void {
    this.baton.set([position, line, records, guess]);
    Atomics.compareExchange(this.counters, TURN, chunk - 1, chunk);
    Atomics.notify(this.counters, TURN);
  }

  cancel(): void {
    Atomics.store(this.counters, TURN, CANCELLED);
    Atomics.notify(this.counters, TURN);
  }
}
