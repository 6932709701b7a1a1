/** Gathers UTF-8. Short ASCII text is copied by hand, which is several times cheaper than a call to encode it. */
export class ByteBuilder {
  length = 0;
  private storage = Buffer.allocUnsafeSlow(1 << 16);

  add(piece: Uint8Array): void {
    this.reserve(piece.length).set(piece, this.length);
    this.length += piece.length;
  }

  text(text: string): void {
    const storage = this.reserve(text.length * 3);
    let copied = 0;
    for (; copied < text.length && text.charCodeAt(copied) < 0x80; copied++)
      storage[this.length + copied] = text.charCodeAt(copied);
    this.length += copied === text.length ? copied : storage.write(text, this.length);
  }

  /** Adds the text between quotes, if the table `allowed` has a 1 for each of its characters. */
  tryQuoted(text: string, allowed: Uint8Array, quote: string): boolean {
    const storage = this.reserve(text.length + quote.length * 6);
    const start = this.length + quote.length;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= allowed.length || allowed[code] === 0) return false;
      storage[start + at] = code;
    }
    this.text(quote);
    this.length += text.length;
    this.text(quote);
    return true;
  }

  /** A whole number that is not negative. */
  digits(value: number): void {
    if (value > 0x7fffffff) return this.text(String(value));
    const storage = this.reserve(10);
    for (let rest = value | 0; this.length++, rest > 9;) rest = (rest / 10) | 0;
    let at = this.length;
    let rest = value | 0;
    do {
      storage[--at] = 0x30 + (rest % 10);
      rest = (rest / 10) | 0;
    } while (rest > 0);
  }

  /** Empties the builder. */
  take(): Uint8Array {
    const bytes = Buffer.allocUnsafeSlow(this.length);
    this.length -= this.storage.copy(bytes, 0, 0, this.length);
    return bytes;
  }

  private reserve(more: number): Buffer {
    if (this.length + more > this.storage.length) {
      const larger = Buffer.allocUnsafeSlow((this.length + more) * 2);
      this.storage.copy(larger, 0, 0, this.length);
      this.storage = larger;
    }
    return this.storage;
  }
}
