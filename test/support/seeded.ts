/** A generator for tests that owes nothing to the engine's. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const unit = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61))) >>> 0) / 2 ** 32;
  };
  const int = (n) => Math.floor(unit() * n);
  return {
    float: (low = 0, high = 1) => low + unit() * (high - low),
    int,
    pick: (items) => items[int(items.length)],
  };
}
