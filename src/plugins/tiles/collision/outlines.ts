import type { Bounds } from 'escapement';
import type { Form, Forms } from './forms.js';
import { LEDGE } from './roles.js';

/** In place of a role: every tile. */
export const ANY = -1;

/** Visits the cells with tiles whose outlines may meet a box of the layer's rect, each with the top left of its box. */
export function eachNear(
  forms: Forms,
  box: Bounds,
  visit: (form: Form, x: number, y: number, column: number, row: number) => void,
): void {
  const { geometry, cells, overhang } = forms.layer;
  geometry.each(areaOf(forms, box), (column, row) => {
    const cell = cells.get(column, row);
    if (cell === 0) return;
    const x = geometry.leftOf(column, row) + overhang.left;
    visit(forms.of(cell), x, geometry.topOf(column, row) + overhang.top, column, row);
  });
}

/** The box in the layer's picture, grown by as much as outlines overhang. */
function areaOf({ layer: { overhang }, reach }: Forms, { x, y, width, height }: Bounds): Bounds {
  return {
    x: x - overhang.left - reach,
    y: y - overhang.top - reach,
    width: width + 2 * reach,
    height: height + 2 * reach,
  };
}

function addMoved(out: number[][], { outlines }: Form, x: number, y: number): void {
  for (const points of outlines) out.push(points.map((value, i) => value + (i & 1 ? y : x)));
}

/** The outlines of the tiles of a role that meet a box, all in the coordinates of the layer's rect. */
export function outlinesWithin(forms: Forms, box: Bounds, role: number): number[][] {
  if (forms.layer.geometry.grid.orientation === 'orthogonal') return mergedWithin(forms, box, role);
  const out: number[][] = [];
  eachNear(forms, box, (form, x, y) => (role === ANY || form.role === role) && addMoved(out, form, x, y));
  return out;
}

/** Joins bands into runs along each row, and then runs with those of the same width above. Each ledge keeps its top. */
function mergedWithin(forms: Forms, box: Bounds, role: number): number[][] {
  const { geometry, cells, overhang } = forms.layer;
  const { tileWidth, tileHeight } = geometry;
  const { x, y, width, height } = areaOf(forms, box);
  const first = Math.max(Math.floor(x / tileWidth), 0);
  const last = Math.min(Math.floor((x + width) / tileWidth), cells.columns - 1);
  const lastRow = Math.min(Math.floor((y + height) / tileHeight), cells.rows - 1);
  const out: number[][] = [];
  /** By column, from the first: the latest rectangle that began there. */
  const above: (number[] | undefined)[] = [];
  for (let row = Math.max(Math.floor(y / tileHeight), 0); row <= lastRow; row++) {
    const rowTop = row * tileHeight + overhang.top;
    for (let column = first; column <= last; column++) {
      const cell = cells.get(column, row);
      if (cell === 0) continue;
      const form = forms.of(cell);
      if (role !== ANY && form.role !== role) continue;
      const { band } = form;
      const start = column;
      const left = column * tileWidth + overhang.left;
      if (!band) {
        addMoved(out, form, left, rowTop);
        continue;
      }
      for (; column < last; column++) {
        const next = cells.get(column + 1, row);
        if (next !== cell && (next === 0 || !continues(form, forms.of(next)))) break;
      }
      const right = (column + 1) * tileWidth + overhang.left;
      const top = rowTop + band.top;
      const bottom =
        band.bottom === tileHeight ? (row + 1) * tileHeight + overhang.top : rowTop + band.bottom;
      const upper = above[start - first];
      if (role !== LEDGE && upper?.[2] === right && upper[5] === top) upper[5] = upper[7] = bottom;
      else out.push((above[start - first] = [left, top, right, top, right, bottom, left, bottom]));
    }
  }
  return out;
}

const continues = (a: Form, b: Form): boolean =>
  a.role === b.role && a.band?.top === b.band?.top && a.band?.bottom === b.band?.bottom;

/** Whether a point is inside an outline, by the even-odd rule. */
export function encloses(points: readonly number[], x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    const share = (y - points[i + 1]) / (points[j + 1] - points[i + 1]);
    if (points[i + 1] > y !== points[j + 1] > y && x < points[i] + (points[j] - points[i]) * share)
      inside = !inside;
  }
  return inside;
}
