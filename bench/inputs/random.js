/** A seeded xorshift generator, so that every machine measures the same bytes. */
export function seededRandom(seed) {
  let state = seed;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    oneIn: (count) => below(count) === 0,
    digits: (count) => String(10 ** (count - 1) + below(9 * 10 ** (count - 1))),
  };
}
