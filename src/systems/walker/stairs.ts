import type { Bodies } from '../../spatial/bodies.js';
import { farthestVertex } from '../../spatial/pieces.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** How far to each side of a corner the ground is sounded. */
const ASIDE = 0.01;

/**
 * Knows a stair by its own shape: a corner with floor behind it, and floor no more than a step below in front. A round
 * foot that is wider than the treads touches only their corners, and would take them for a steep slope.
 */
export class Stairs {
  constructor(
    private readonly around: Surroundings,
    private readonly bodies: Bodies,
  ) {}

  /** Whether the last cast, which met `hit` on the side `sign`, met the corner of a stair. */
  isCorner(hit: Obstacle, sign: number): boolean {
    const { stride, normal, piece } = this.around;
    if (hit.ledge || normal.up < 0.01) return false;
    const { pieces } = this.bodies;
    const { across, up } = normal;
    const corner = farthestVertex(pieces.data, piece, stride.xOf(across, up), stride.yOf(across, up));
    const start = pieces.top;
    const x = pieces.data[corner] + hit.at.x;
    const y = pieces.data[corner + 1] + hit.at.y;
    pieces.addPoint(x, y);
    const end = pieces.top;
    const slack = 2 * ASIDE * (1 + stride.gradient);
    return (
      this.findsFloor(start, end, sign * ASIDE, slack, 2 * slack) &&
      this.findsFloor(start, end, -sign * ASIDE, 0, stride.stepHeight + slack)
    );
  }

  /** Whether the point, moved by `across` and `up` and then let down by up to `depth`, first meets a floor. */
  private findsFloor(start: number, end: number, across: number, up: number, depth: number): boolean {
    const { around, bodies } = this;
    const { stride } = around;
    let earliest = Infinity;
    let floor = false;
    for (let i = 0; i < around.count; i++) {
      const { id, at } = around.obstacles[i];
      const narrow = bodies.against(id, start, end);
      narrow.offsetX = stride.xOf(across, up) - at.x;
      narrow.offsetY = stride.yOf(across, up) - at.y;
      narrow.moveX = stride.xOf(0, -depth);
      narrow.moveY = stride.yOf(0, -depth);
      if (!narrow.sweep() || narrow.time >= earliest) continue;
      earliest = narrow.time;
      floor = earliest > 0 && stride.upOf(narrow.normalX, narrow.normalY) >= stride.leastUp;
    }
    return floor;
  }
}
