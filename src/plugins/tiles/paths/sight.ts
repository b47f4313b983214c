import type { Cell } from '../map/geometry.js';
import type { Lattice } from './lattice.js';
import type { Terrain } from './terrain.js';

/**
 * Whether the line between the middles of two cells touches no blocked cell between them, even at a corner. It works
 * in whole numbers, so it finds the same cells from either end.
 */
export function isClear(lattice: Lattice, { costAt }: Terrain, from: Cell, to: Cell): boolean {
  const [u0, v0] = [lattice.uOf(from.column, from.row), lattice.vOf(from.column, from.row)];
  const [du, dv] = [lattice.uOf(to.column, to.row) - u0, lattice.vOf(to.column, to.row) - v0];
  // A cell touches the line if its cross product with it is no more than that of one of a cell's corners.
  const reach = lattice.hexagonal
    ? Math.max(Math.abs(du - dv), Math.abs(du + 2 * dv), Math.abs(2 * du + dv)) / 3
    : (Math.abs(du) + Math.abs(dv)) / 2;
  // The axes of hexagons meet at 60°.
  const skew = lattice.hexagonal ? 0.5 : 0;
  const along = (u: number, v: number): number => u * du + v * dv + skew * (u * dv + v * du);
  const end = along(du, dv);
  const steep = Math.abs(dv) > Math.abs(du);
  const [long, short] = steep ? [dv, du] : [du, dv];
  for (let i = 0; long !== 0 && i <= Math.abs(long); i++) {
    const major = long < 0 ? 0 - i : i;
    const middle = (major * short) / long;
    for (let minor = Math.ceil(middle - 1); minor <= middle + 1; minor++) {
      const u = steep ? minor : major;
      const v = steep ? major : minor;
      if (Math.abs(u * dv - v * du) > reach || along(u, v) <= 0 || along(u, v) >= end) continue;
      const { column, row } = lattice.cellAt(u0 + u, v0 + v);
      if (lattice.has(column, row) && costAt(column, row) === Infinity) return false;
    }
  }
  return true;
}
