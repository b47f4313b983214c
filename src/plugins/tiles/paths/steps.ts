// A set of steps is a bit for each of them.

/** Steps in u and v: across the four sides, and then the corners. A hexagon has the first six. */
export const STEP_U = new Int8Array([1, -1, 0, 0, 1, -1, 1, -1]);
export const STEP_V = new Int8Array([0, 0, 1, -1, -1, 1, 1, -1]);
/** In place of the step by which a search came to a cell. */
export const START = 8;
/** For each step across a corner, the two that it passes between. */
export const FLANKS = [0, 0, 0, 0, 0b1001, 0b0110, 0b0101, 0b1010];
/** Joins the set of a square cell's exits if they all cost what it does. */
export const EVEN = 0x100;
/** The exits of a cell on even ground with no wall near. */
export const OPEN = EVEN | 0xff;

/** −1 for none. */
export const stepOf = (u: number, v: number): number =>
  STEP_U.findIndex((each, step) => each === u && STEP_V[step] === v);

/**
 * The steps that are worth trying, at `arrival * 512 + exits`. None leads to a cell that shares a side with the last.
 * On even ground many paths tie, so as in jump point search only one is tried: that which takes its diagonal steps
 * first, or with four ways its steps along v. It turns otherwise only round the end of a wall.
 */
export function onwardSteps(ways: number): Uint8Array {
  const table = new Uint8Array((START + 1) * 512);
  const all = (1 << ways) - 1;
  for (let exits = 0; exits < 512; exits++) table[START * 512 + exits] = exits & all;
  for (let arrival = 0; arrival < ways; arrival++) {
    const [u, v] = [STEP_U[arrival], STEP_V[arrival]];
    let away = 0;
    for (let step = 0; step < ways; step++)
      if (Math.abs(u + STEP_U[step]) + Math.abs(v + STEP_V[step]) > 1) away |= 1 << step;
    const ahead = ways === 4 && v !== 0 ? away : (1 << arrival) | FLANKS[arrival];
    const turns = (arrival < 4 ? [1, -1] : []).map((side) => ({
      beside: 1 << stepOf(v * side, u * side),
      behind: 1 << stepOf(v * side - u, u * side - v),
      before: 1 << stepOf(v * side + u, u * side + v),
    }));
    for (let exits = 0; exits < 256; exits++) {
      let steps = ahead;
      for (const { beside, behind, before } of turns) if ((exits & behind) === 0) steps |= beside | before;
      table[arrival * 512 + exits] = exits & away;
      table[arrival * 512 + EVEN + exits] = exits & steps & all;
    }
  }
  return table;
}
