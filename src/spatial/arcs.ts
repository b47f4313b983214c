// Arcs of the ellipse in a shape's frame. Angles are parametric degrees, counter-clockwise on screen.
import type { ShapeData } from '../components/shape-data.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Point } from '../math/types.js';

/** Whether an arc passes through `angle`. */
export function sweeps({ sweep }: ShapeData, id: number, angle: number): boolean {
  const extent = sweep.sweepAngle[id];
  const turned = (extent < 0 ? sweep.startAngle[id] - angle : angle - sweep.startAngle[id]) % 360;
  return (turned < 0 ? turned + 360 : turned) <= Math.abs(extent);
}

/** Sets `point` to the point of the ellipse at `angle`, in the shape's own coordinates. */
export function pointAt({ shape }: ShapeData, id: number, angle: number, point: Point): void {
  point.x = shape.left[id] + (shape.width[id] / 2) * (1 + cosDeg(angle));
  point.y = shape.top[id] + (shape.height[id] / 2) * (1 - sinDeg(angle));
}

/** The sweep, cut to one turn. */
export const sweepOf = ({ sweep }: ShapeData, id: number): number =>
  Math.max(-360, Math.min(sweep.sweepAngle[id], 360));

/** How many chords keep within `tolerance` of an arc of `degrees` on a circle of `radius`. */
export function chordsFor(radius: number, degrees: number, tolerance: number): number {
  const perQuarter = Math.min(
    Math.max(Math.ceil((Math.PI / 4) * Math.sqrt(radius / (2 * tolerance))), 2),
    256,
  );
  return Math.max(Math.ceil((perQuarter * Math.abs(degrees)) / 90), 1) || 1;
}
