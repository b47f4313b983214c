import type { Logged } from '../../input/events.js';

/**
 * Makes failing input shorter, by delta debugging and then by closing the waits between events. `fails` gives
 * the tick in which some input fails in the same way, if it does.
 */
export function shrink(
  input: readonly Logged[],
  failsAt: number,
  fails: (input: readonly Logged[]) => number | undefined,
  mayGoOn: () => boolean,
): readonly Logged[] {
  let best = input.filter(({ tick }) => tick <= failsAt);
  const attempt = (candidate: readonly Logged[]): boolean => {
    const at = mayGoOn() ? fails(candidate) : undefined;
    if (at !== undefined) best = candidate.filter(({ tick }) => tick <= at);
    return at !== undefined;
  };
  const removeChunks = (): void => {
    for (let size = best.length; size > 0 && mayGoOn(); size = size === 1 ? 0 : Math.ceil(size / 2)) {
      for (let at = 0; at < best.length;)
        if (!attempt([...best.slice(0, at), ...best.slice(at + size)])) at += size;
    }
  };
  removeChunks();
  for (let i = 0; i < best.length && mayGoOn(); i++) {
    const waitOf = (): number => (best[i]?.tick ?? 0) - (i === 0 ? 0 : (best[i - 1]?.tick ?? 0) + 1);
    for (let cut = waitOf(); cut > 0;) {
      const earlier = best.map(({ tick, event }, k) => ({ tick: k < i ? tick : tick - cut, event }));
      cut = attempt(earlier) ? Math.min(cut, waitOf()) : cut >> 1;
    }
  }
  removeChunks();
  return best;
}
