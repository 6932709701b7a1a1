/** Remembers a non-negative whole number for each code point, working it out on first use. */
export class CodePointCache {
  private readonly pages: (Int32Array | undefined)[] = [];

  constructor(private readonly compute: (codePoint: number) => number) {}

  get(codePoint: number): number {
    const page = (this.pages[codePoint >> 7] ??= new Int32Array(128).fill(-1));
    const known = page[codePoint & 127];
    return known >= 0 ? known : (page[codePoint & 127] = this.compute(codePoint));
  }
}
