// The data of mesh elements. Their links are lists in `MeshData`.
import { defineBuiltIn } from '../ecs/component.js';
import { Style } from './shape.js';

const traits = { managed: true, requires: [Style] };

/** A point in Cartesian space, y up. `moved` holds until the change has been propagated. */
export const PointData = defineBuiltIn('MeshPoint', { x: 'f64', y: 'f64', z: 'f64', moved: 'bool' }, traits);

/** A line between points `a` and `b`, with its place in each one's list of lines, and its cached length. */
export const LineData = defineBuiltIn(
  'MeshLine',
  { a: 'u32', b: 'u32', slotA: 'u32', slotB: 'u32', length: 'f64' },
  { ...traits, hidden: ['slotA', 'slotB', 'length'] },
);

const cached = {
  area: 'f64',
  perimeter: 'f64',
  cx: 'f64',
  cy: 'f64',
  cz: 'f64',
  nx: 'f64',
  ny: 'f64',
  nz: 'f64',
} as const;

/** A triangle or polygon, with its cached area, perimeter, centroid and normal. */
export const FaceData = defineBuiltIn(
  'MeshFace',
  { moved: 'bool', ...cached },
  { ...traits, hidden: Object.keys(cached) },
);
