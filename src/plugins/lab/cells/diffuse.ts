// What flows between two neighbours is a share of their difference. One gains what the other loses, so the total
// stays; and as both round towards zero, that holds exactly for whole numbers.
import { ACROSS, DOWN } from './lattice.js';
import type { Lattice } from './lattice.js';
import type { CellArray } from './options.js';

/** `old` holds a copy of `values`. Each cell has `sides` neighbours, and offers each `share` of its value. */
export function diffuse(
  lattice: Lattice,
  old: Float64Array,
  values: CellArray,
  share: number,
  sides: number,
): void {
  const { columns, rows } = lattice;
  const whole = !(values instanceof Float64Array || values instanceof Float32Array);
  for (let row = 0; row < rows; row++) {
    const quick = !whole && lattice.isInner(1, row);
    if (quick) diffuseInner(old, values, row * columns, columns, share, sides);
    for (let column = 0; column < columns; column += quick ? columns - 1 : 1) {
      const own = old[row * columns + column];
      let gain = 0;
      for (let side = 0; side < sides; side++) {
        const other = lattice.index(column + ACROSS[side], row + DOWN[side]);
        const flow = other < 0 ? 0 : (old[other] - own) * share;
        gain += whole ? Math.trunc(flow) : flow;
      }
      values[row * columns + column] = own + gain;
    }
  }
}

/** The cells of one row that meet no edge. */
function diffuseInner(
  old: Float64Array,
  values: CellArray,
  start: number,
  columns: number,
  share: number,
  sides: number,
): void {
  for (let at = start + 1; at < start + columns - 1; at++) {
    const own = old[at];
    const up = at - columns;
    const down = at + columns;
    // Summing by pairs is exact for equal values, so a level field stays level.
    let sum = old[up] + old[down] + (old[at - 1] + old[at + 1]);
    if (sides === 8) sum += old[up - 1] + old[down + 1] + (old[up + 1] + old[down - 1]);
    values[at] = own + (sum - sides * own) * share;
  }
}
