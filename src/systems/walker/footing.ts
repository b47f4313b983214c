import type { ShapeData } from '../../components/shape-data.js';
import { ROOT } from '../../components/shape.js';
import { defineBuiltIn } from '../../ecs/component.js';
import { locate } from '../../spatial/matrix.js';
import type { Scratch } from '../../spatial/matrix.js';

/** What a walker remembers from one tick to the next. */
export const Footing = /* @__PURE__ */ defineBuiltIn(
  'Footing',
  {
    /** The id of the solid that it stands on, or 0. */
    ground: 'u32',
    /** The same for the ledge that it is dropping from. */
    dropped: 'u32',
    /** Where it and its group ended the tick, in world coordinates. */
    x: 'f64',
    y: 'f64',
    groupX: 'f64',
    groupY: 'f64',
    /** The velocity of its ground. In the air, what it has kept of that. */
    carryAcross: 'f64',
    carryUp: 'f64',
    /** For how many more milliseconds it may jump without ground. */
    lateFor: 'f64',
    /** The speed of a jump that waits for ground, and for how many more milliseconds it will. */
    waiting: 'f64',
    waitFor: 'f64',
    /** Whether it has grown too large for the tiles round it. */
    squeezed: 'bool',
  },
  { managed: true },
);

/** Sets `point` to where the shape's group is, in world coordinates. */
export function locateGroup(data: ShapeData, id: number, point: Scratch): void {
  const parent = data.shape.parent[id];
  if (parent === ROOT) point.set(0, 0);
  else locate(data, parent, point);
}
