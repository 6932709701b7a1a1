/** The part of a stream that has arrived and is not yet consumed. Its storage is reused. */
export class ByteWindow {
  /** Valid until the next `fill`. */
  bytes: Buffer = Buffer.alloc(0);
  /** Whether `bytes` reaches the end of the stream. */
  ended = false;
  /** How many bytes of the stream lie before `bytes`. */
  consumed = 0;
  private storage = this.bytes;
  private chunks: AsyncIterator<Uint8Array>;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** Drops what it holds and goes on with a stream that starts at `position` in the same file. */
  restart(source: AsyncIterable<Uint8Array>, position: number): void {
    this.chunks = source[Symbol.asyncIterator]();
    this.bytes = this.storage.subarray(0, 0);
    this.ended = false;
    this.consumed = position;
  }

  /** Reads until there are at least this many bytes, or the stream ends. */
  async fill(length: number): Promise<void> {
    while (this.bytes.length < length && !this.ended) {
      const next = await this.chunks.next();
      if (next.done) this.ended = true;
      else this.append(next.value);
    }
  }

  consume(length: number): void {
    this.bytes = this.bytes.subarray(length);
    this.consumed += length;
  }

  /** Everything not yet consumed, for a reader that takes the stream over. */
  async *rest(): AsyncGenerator<Uint8Array> {
    yield this.bytes;
    while (!this.ended) {
      const next = await this.chunks.next();
      if (next.done) return;
      yield next.value;
    }
  }

  private append(chunk: Uint8Array): void {
    const length = this.bytes.length + chunk.length;
    let start = this.bytes.byteOffset - this.storage.byteOffset;
    if (start + length > this.storage.length) {
      if (length * 1.5 > this.storage.length) this.storage = Buffer.allocUnsafeSlow(length * 2);
      this.bytes.copy(this.storage);
      start = 0;
    }
    this.storage.set(chunk, start + this.bytes.length);
    this.bytes = this.storage.subarray(start, start + length);
  }
}
