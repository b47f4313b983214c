import { Walker } from '../../components/collision.js';
import { Gravity } from '../../components/motion.js';
import type { ShapeData, StoreOf } from '../../components/shape-data.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import { JUMP_SQUARED } from '../../spatial/body-motion.js';
import type { Bodies } from '../../spatial/bodies.js';
import { Scratch } from '../../spatial/matrix.js';
import { boundRun } from '../../spatial/piece-index.js';
import type { Ledges } from '../collision/ledges.js';
import type { Motion } from '../motion.js';
import { Footing, locateGroup } from './footing.js';
import { PROBE } from './gait.js';
import type { Stride } from './stride.js';

/** A slope that is meant to be exactly the steepest comes out a little off, so this many degrees are added. */
const SLOPE_SLACK = 0.01;
/** However low `maxSlope` is, it looks no farther ahead than this many step heights. */
const FARTHEST_LOOK = 8;

/** Reads what a walker sets out to do in this tick from its components, and takes up its requests. */
export class Intent {
  private readonly walkers: StoreOf<typeof Walker>;
  private readonly footings: StoreOf<typeof Footing>;
  private readonly gravities: StoreOf<typeof Gravity>;
  private readonly point = new Scratch();
  private readonly box = new Float64Array(4);

  constructor(
    private readonly data: ShapeData,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    private readonly ledges: Ledges,
    private readonly dt: number,
  ) {
    this.walkers = data.world.store(Walker);
    this.footings = data.world.store(Footing);
    this.gravities = data.world.store(Gravity);
  }

  read(stride: Stride): void {
    this.orient(stride);
    this.readSettings(stride);
    this.readMove(stride);
    this.takeRequests(stride);
    const { wish, inherited } = stride;
    const { path } = this.bodies;
    if (stride.stoodOn !== 0) this.bodies.motion.wayOf(stride.stoodOn);
    else path.set(stride.drift * this.dt, 0);
    const carried = Math.abs(path.x) + Math.abs(path.y) + Math.abs(inherited.x) + Math.abs(inherited.y);
    const climbed = Math.abs(wish.across) * stride.gradient;
    stride.reach = carried + climbed + Math.max(stride.lookAhead, stride.stepHeight);
    // Under the first release's rules a box covers only the move that the velocity makes.
    if (!this.data.world.rules.stiffSolids) stride.reach += Math.abs(wish.across) + Math.abs(wish.up);
  }

  private orient(stride: Stride): void {
    const { id, up, across } = stride;
    const { point } = this;
    this.motion.findUp(up);
    if (this.gravities.columns.scale[id] < 0) up.set(-up.x, -up.y);
    const turn = Math.abs(up.y) >= Math.abs(up.x) ? -Math.sign(up.y) : Math.sign(up.x);
    across.set(-up.y * turn, up.x * turn);
    this.motion.pullOn(id, point);
    stride.restingSpeed = -2 * this.dt * stride.upOf(point.x, point.y);
    stride.weightless = !(stride.restingSpeed > 0);
  }

  private readSettings(stride: Stride): void {
    const { bodies, box } = this;
    const { id, across } = stride;
    const { maxSlope, stepHeight } = this.walkers.columns;
    stride.leastUp = cosDeg(maxSlope[id] + SLOPE_SLACK);
    stride.gradient = sinDeg(maxSlope[id] + SLOPE_SLACK) / stride.leastUp;
    stride.stepHeight = stepHeight[id];
    boundRun(bodies.pieces, bodies.build(id), bodies.builtEnd, box);
    const width =
      Math.max(box[2] - box[0], 0) * Math.abs(across.x) + Math.max(box[3] - box[1], 0) * Math.abs(across.y);
    stride.thickness = Math.min(box[2] - box[0], box[3] - box[1]);
    stride.lookAhead = width / 2 + stepHeight[id] * Math.min(1 / stride.gradient, FARTHEST_LOOK);
  }

  /** Splits how far it has come into its own move and its group's. A jump to another place ends all that it remembers. */
  private readMove(stride: Stride): void {
    const { bodies, point } = this;
    const { id, inherited } = stride;
    const { path, starts, velocities } = bodies;
    const footing = this.footings.columns;
    let continues =
      this.footings.has(id) &&
      Math.abs(starts.columns.x[id] - footing.x[id]) + Math.abs(starts.columns.y[id] - footing.y[id]) < 1e-6;
    this.data.world.attach(id, this.footings);
    locateGroup(this.data, id, point);
    inherited.set(continues ? point.x - footing.groupX[id] : 0, continues ? point.y - footing.groupY[id] : 0);
    bodies.motion.pathOf(id);
    point.set(path.x - inherited.x, path.y - inherited.y);
    bodies.motion.driftOf(id);
    if (bodies.colliders.columns.swept[id] === 0) {
      if (isJump(inherited.x, inherited.y)) inherited.set(0, 0);
      if (isJump(point.x - path.x, point.y - path.y)) {
        point.set(path.x, path.y);
        inherited.set(0, 0);
        continues = false;
      }
    }
    if (!continues)
      footing.ground[id] = footing.carryAcross[id] = footing.carryUp[id] = footing.lateFor[id] = 0;
    const { x, y } = velocities.columns;
    stride.start.set(-point.x - inherited.x, -point.y - inherited.y);
    stride.wish.set(stride.acrossOf(point.x, point.y), stride.upOf(point.x, point.y));
    stride.wishedSpeed.set(stride.acrossOf(x[id], y[id]), stride.upOf(x[id], y[id]));
    stride.placed = !continues;
    stride.wasSqueezed = footing.squeezed[id] !== 0;
    stride.stoodOn = footing.ground[id];
    stride.dropped = footing.dropped[id];
    stride.drift = stride.stoodOn === 0 && !stride.weightless ? footing.carryAcross[id] : 0;
  }

  /** On a terrain, that is where none of its walls is underfoot. */
  private standsOnLedge({ id, stoodOn, start, up, thickness }: Stride): boolean {
    const { bodies, ledges } = this;
    if (!bodies.isMixed(stoodOn)) return bodies.isLedge(stoodOn);
    bodies.motion.wayOf(stoodOn);
    const { x, y } = bodies.path;
    const narrow = bodies.select(stoodOn, id);
    narrow.offsetX = start.x + x;
    narrow.offsetY = start.y + y;
    narrow.moveX = -up.x * PROBE;
    narrow.moveY = -up.y * PROBE;
    if (narrow.enters()) return false;
    if (!this.data.world.rules.walkersKeepFooting) return true;
    // A walker that has shrunk has nothing underfoot, whatever it stood on.
    narrow.moveX = -up.x * thickness;
    narrow.moveY = -up.y * thickness;
    const wall = narrow.enters() ? narrow.time : Infinity;
    return (
      wall === Infinity ||
      ledges.hasGrownInto(stoodOn, id, up) ||
      (ledges.enters(stoodOn, id, up) && narrow.time < wall)
    );
  }

  private takeRequests(stride: Stride): void {
    const { id, wish, wishedSpeed, stoodOn } = stride;
    const { jump, jumped, drop, grace } = this.walkers.columns;
    const { lateFor, waiting, waitFor } = this.footings.columns;
    const tick = this.dt * 1000 - 1e-9;
    stride.drops = drop[id] !== 0 && this.standsOnLedge(stride);
    if (jump[id] > 0) waiting[id] = jump[id];
    waitFor[id] = jump[id] > 0 ? grace[id] : Math.max(waitFor[id] - tick, -1);
    lateFor[id] = stoodOn !== 0 ? grace[id] : Math.max(lateFor[id] - tick, 0);
    // Down and jump together are a common way to ask for a drop.
    if (waitFor[id] < 0 || stride.drops) waiting[id] = 0;
    jump[id] = drop[id] = 0;
    jumped[id] = waiting[id] > 0 && (stoodOn !== 0 || lateFor[id] > 0) ? 1 : 0;
    if (jumped[id] !== 0) {
      // The same as setting the velocity before gravity had its turn.
      const gain = Math.max(waiting[id] - stride.restingSpeed / 2 - wishedSpeed.up, 0);
      wishedSpeed.up += gain;
      wish.up += gain * this.dt;
      waiting[id] = 0;
    }
    if (jumped[id] !== 0 || stride.drops || (stoodOn !== 0 && wishedSpeed.up > 0)) lateFor[id] = 0;
  }
}

const isJump = (x: number, y: number): boolean => x * x + y * y > JUMP_SQUARED;
