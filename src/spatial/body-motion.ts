import { Collider, PathStart } from '../components/collision.js';
import { Velocity } from '../components/motion.js';
import type { ShapeData, StoreOf } from '../components/shape-data.js';
import { ROOT } from '../components/shape.js';
import { locate } from './matrix.js';
import type { Scratch } from './matrix.js';

/** A dynamic solid that is put no farther than this in a tick has walked there. Farther, it has jumped, as in a respawn. */
const LONGEST_STEP = 64;
/** A move whose square is more than this is a jump. */
export const JUMP_SQUARED = LONGEST_STEP * LONGEST_STEP + 1e-6;

interface SolidKinds {
  isDynamic(id: number): boolean;
  isKinematic(id: number): boolean;
  isLedge(id: number): boolean;
}

/** How a body has moved in this tick. An answer is left in `path`, so that asking makes no garbage. */
export class BodyMotion {
  private readonly colliders: StoreOf<typeof Collider>;
  private readonly starts: StoreOf<typeof PathStart>;
  private readonly velocities: StoreOf<typeof Velocity>;

  constructor(
    private readonly data: ShapeData,
    private readonly kinds: SolidKinds,
    private readonly path: Scratch,
    private readonly dt: number,
  ) {
    this.colliders = data.world.store(Collider);
    this.starts = data.world.store(PathStart);
    this.velocities = data.world.store(Velocity);
  }

  /** Sets `path` to how far the body has come in this tick, if that is tracked. */
  pathOf(id: number): void {
    const { path, starts } = this;
    if (!starts.has(id)) return void path.set(0, 0);
    locate(this.data, id, path);
    path.x -= starts.columns.x[id];
    path.y -= starts.columns.y[id];
  }

  /** By how many degrees a ledge has turned in this tick. */
  turnOf(id: number): number {
    const { transform, shape } = this.data;
    let angle = 0;
    for (let at = id; at !== ROOT; at = shape.parent[at]) angle += transform.angle[at];
    return angle - this.starts.columns.angle[id];
  }

  /** Sets `path` to the part of a body's motion that it must not pass through anything on. */
  travelOf(id: number): void {
    const { x, y } = this.velocities.columns;
    if (this.colliders.columns.swept[id] !== 0) this.pathOf(id);
    else if (this.kinds.isDynamic(id) && this.data.world.rules.stiffSolids) this.stepOf(id);
    else if (this.kinds.isDynamic(id) && this.velocities.has(id))
      this.path.set(x[id] * this.dt, y[id] * this.dt);
    else if (this.kinds.isLedge(id)) this.stepOf(id);
    else if (this.kinds.isKinematic(id) && this.data.world.rules.stiffSolids) this.driftOf(id);
    else this.path.set(0, 0);
  }

  /** Sets `path` to all of a body's motion, by whatever means, but for a jump. */
  wayOf(id: number): void {
    if (this.colliders.columns.swept[id] !== 0) this.pathOf(id);
    else this.stepOf(id);
  }

  /** Sets `path` to how far its velocity has taken the body in this tick. */
  driftOf(id: number): void {
    const { x, y } = this.velocities.columns;
    const moves = this.velocities.has(id);
    this.path.x = moves ? x[id] * this.dt : 0;
    this.path.y = moves ? y[id] * this.dt : 0;
  }

  /** Sets `path` to the drift, and whatever else has moved the body, unless that was a jump. */
  private stepOf(id: number): void {
    const { path } = this;
    this.pathOf(id);
    const { x, y } = path;
    this.driftOf(id);
    const squared = (x - path.x) * (x - path.x) + (y - path.y) * (y - path.y);
    if (squared < 1e-12 || squared > JUMP_SQUARED || !this.starts.has(id)) return;
    path.x = x;
    path.y = y;
  }
}
