import { vec2 } from 'escapement';
import type { Point } from 'escapement';
import type { ObjectKind } from '../model.js';
import type { Item } from './item.js';

/** Takes the coordinates in which Tiled saves objects to those of a picture. */
export interface Projection {
  /** Where 0, 0 is seen. */
  readonly origin: Point;
  /** On an isometric grid, the width of a cell over its height. */
  readonly aspect?: number;
}

/** The sides of the polygon that stands for an ellipse. */
const ROUND = 16;

/** An isometric grid measures both of its axes in units of a cell's height. */
export const project = ({ aspect }: Projection, { x, y }: Point): Point =>
  aspect === undefined ? { x, y } : { x: ((x - y) * aspect) / 2, y: (x + y) / 2 };

/** Where a point lies that is given from an object's own x, y, about which it is turned. */
export function placeOf(object: Item, projection: Projection, point: Point): Point {
  const anchor = project(projection, { x: object.number('x', 0), y: object.number('y', 0) });
  const rotation = object.number('rotation', 0);
  return vec2.add(
    vec2.add(projection.origin, anchor),
    rotation === 0 ? point : vec2.rotate(point, -rotation),
  );
}

export function kindOf(object: Item): ObjectKind {
  if (object.number('gid', 0) !== 0) return 'tile';
  return (
    (['polygon', 'polyline', 'text'] as const).find((kind) => object.has(kind)) ??
    (['ellipse', 'capsule', 'point'] as const).find((kind) => object.flag(kind)) ??
    'rect'
  );
}

/** The corners of an object, from its own x, y and before it is turned. Points, text and tiles have none. */
export function cornersOf(object: Item, projection: Projection): Point[] {
  const kind = kindOf(object);
  const [width, height] = [object.number('width', 0), object.number('height', 0)];
  const corners: Point[] = [];
  if (kind === 'polygon' || kind === 'polyline')
    for (const point of object.list(kind)) corners.push({ x: point.number('x'), y: point.number('y') });
  else if (kind === 'rect')
    corners.push({ x: 0, y: 0 }, { x: width, y: 0 }, { x: width, y: height }, { x: 0, y: height });
  else if (kind === 'ellipse' || kind === 'capsule') {
    // Both are four quarters of an ellipse, which in a capsule are round and lie apart.
    const least = Math.min(width, height);
    const [across, down] = kind === 'capsule' ? [least / 2, least / 2] : [width / 2, height / 2];
    for (let quarter = 0; quarter < 4; quarter++) {
      const x = quarter === 0 || quarter === 3 ? width - across : across;
      const y = quarter < 2 ? height - down : down;
      const joined = quarter % 2 === 0 ? 2 * across === width : 2 * down === height;
      for (let step = 0; step < ROUND / 4 + (joined ? 0 : 1); step++) {
        const unit = vec2.rotate({ x: 1, y: 0 }, -90 * quarter - (360 * step) / ROUND);
        corners.push({ x: x + across * unit.x, y: y + down * unit.y });
      }
    }
  }
  return corners.map((corner) => project(projection, corner));
}

/** The outlines of a shape that is drawn on a tile. A polyline is a line for each of its parts. */
export function outlinesOf(object: Item, projection: Projection, scale: Point): (readonly number[])[] {
  const kind = kindOf(object);
  if (!kind.startsWith('poly') && object.number('width', 0) === 0 && object.number('height', 0) === 0)
    return [];
  const pairs = cornersOf(object, projection)
    .map((corner) => placeOf(object, projection, corner))
    .map(({ x, y }) => [x * scale.x + 0, y * scale.y + 0])
    .filter(([x, y], i, all) => i === 0 || x !== all[i - 1][0] || y !== all[i - 1][1]);
  if (pairs.length > 2 && kind !== 'polyline' && String(pairs[0]) === String(pairs.at(-1))) pairs.pop();
  if (pairs.length < 2) return [];
  const outlines =
    kind === 'polyline' ? pairs.slice(1).map((pair, i) => [...pairs[i], ...pair]) : [pairs.flat()];
  return outlines.map((outline) => Object.freeze(outline));
}
