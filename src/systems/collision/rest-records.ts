import type { ShapeData } from '../../components/shape-data.js';
import { GROUP, ROOT } from '../../components/shape.js';
import { grown } from '../../ecs/grow.js';
import type { Bodies } from '../../spatial/bodies.js';
import { Scratch } from '../../spatial/matrix.js';
import type { Placements } from '../../spatial/placements.js';
import type { Motion } from '../motion.js';

// Per id in `records`: the body as motion left it, and then as collision did.
const VELOCITY = 0;
const START = 2;
const PULL = 4;
const ANGLE = 6;
const SCALE = 7;
const REVISION = 9;
const MOVES = 10;
const MASS = 11;
const RESTITUTION = 12;
const LAYER = 13;
const MASK = 14;
const END = 15;
const END_VELOCITY = 17;
const GROUNDED = 19;
const SIZE = 20;

/** What a tick's collision was given for a dynamic solid, and what it made of it. Even the sign of a zero counts. */
export class RestRecords {
  /** Per id: x and y as motion left them. They are apart, since they are all that is read of a body that moves. */
  private places = new Float64Array(0);
  private records = new Float64Array(0);
  /** Per id of an immovable solid: its type and `oneWay`, and its restitution. */
  private surfaces = new Float64Array(0);
  private readonly pull = new Scratch();

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
  ) {}

  /** Makes room for ids below `end`. */
  reserve(end: number): void {
    this.places = grown(this.places, end * 2);
    this.surfaces = grown(this.surfaces, end * 2);
    this.records = grown(this.records, end * SIZE);
  }

  /** Notes where the body is, and returns whether it was there when last asked. */
  stays(id: number): boolean {
    const { places } = this;
    const { x, y } = this.data.transform;
    if (Object.is(places[id * 2], x[id]) && Object.is(places[id * 2 + 1], y[id])) return true;
    places[id * 2] = x[id];
    places[id * 2 + 1] = y[id];
    return false;
  }

  /** The same for an immovable solid's fields, which a write to a column changes unseen. */
  keepsSurface(id: number): boolean {
    const { surfaces } = this;
    const { type, oneWay, restitution } = this.bodies.solids.columns;
    const kind = type[id] * 256 + oneWay[id];
    if (surfaces[id * 2] === kind && Object.is(surfaces[id * 2 + 1], restitution[id])) return true;
    surfaces[id * 2] = kind;
    surfaces[id * 2 + 1] = restitution[id];
    return false;
  }

  /** Whether a record can hold all that the body's result depends on. */
  covers(id: number): boolean {
    const { data, bodies } = this;
    return (
      data.shape.parent[id] === ROOT &&
      data.shape.kind[id] !== GROUP &&
      bodies.colliders.columns.swept[id] === 0 &&
      bodies.starts.has(id) &&
      data.skinOf(id) === undefined
    );
  }

  noteGiven(id: number): void {
    const { records, pull } = this;
    const { velocities, starts, solids, colliders } = this.bodies;
    const { angle, scaleX, scaleY } = this.data.transform;
    const at = id * SIZE;
    this.motion.pullOn(id, pull);
    records[at + VELOCITY] = velocities.columns.x[id];
    records[at + VELOCITY + 1] = velocities.columns.y[id];
    records[at + START] = starts.columns.x[id];
    records[at + START + 1] = starts.columns.y[id];
    records[at + PULL] = pull.x;
    records[at + PULL + 1] = pull.y;
    records[at + ANGLE] = angle[id];
    records[at + SCALE] = scaleX[id];
    records[at + SCALE + 1] = scaleY[id];
    records[at + REVISION] = this.data.revision[id];
    records[at + MOVES] = velocities.has(id) ? 1 : 0;
    records[at + MASS] = solids.columns.mass[id];
    records[at + RESTITUTION] = solids.columns.restitution[id];
    records[at + LAYER] = colliders.columns.layer[id];
    records[at + MASK] = colliders.columns.mask[id];
  }

  isAsGiven(id: number): boolean {
    const { records, pull } = this;
    const { velocities, starts, solids, colliders } = this.bodies;
    const { angle, scaleX, scaleY } = this.data.transform;
    const at = id * SIZE;
    this.motion.pullOn(id, pull);
    return (
      Object.is(records[at + VELOCITY], velocities.columns.x[id]) &&
      Object.is(records[at + VELOCITY + 1], velocities.columns.y[id]) &&
      Object.is(records[at + START], starts.columns.x[id]) &&
      Object.is(records[at + START + 1], starts.columns.y[id]) &&
      records[at + PULL] === pull.x &&
      records[at + PULL + 1] === pull.y &&
      Object.is(records[at + ANGLE], angle[id]) &&
      Object.is(records[at + SCALE], scaleX[id]) &&
      Object.is(records[at + SCALE + 1], scaleY[id]) &&
      records[at + REVISION] === this.data.revision[id] &&
      records[at + MOVES] === (velocities.has(id) ? 1 : 0) &&
      records[at + MASS] === solids.columns.mass[id] &&
      records[at + RESTITUTION] === solids.columns.restitution[id] &&
      records[at + LAYER] === colliders.columns.layer[id] &&
      records[at + MASK] === colliders.columns.mask[id]
    );
  }

  noteResult(id: number): void {
    const { records } = this;
    const { velocities, solids } = this.bodies;
    const at = id * SIZE;
    records[at + END] = this.data.transform.x[id];
    records[at + END + 1] = this.data.transform.y[id];
    records[at + END_VELOCITY] = velocities.columns.x[id];
    records[at + END_VELOCITY + 1] = velocities.columns.y[id];
    records[at + GROUNDED] = solids.columns.grounded[id];
  }

  /** Gives the first `count` of `ids` their noted results. */
  repeat(ids: Uint32Array, count: number): void {
    const { records, bodies } = this;
    const { moved } = this.placements;
    const { x, y } = this.data.transform;
    const { x: vx, y: vy } = bodies.velocities.columns;
    const start = bodies.starts.columns;
    const { grounded } = bodies.solids.columns;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      const at = id * SIZE;
      if (!Object.is(x[id], records[at + END]) || !Object.is(y[id], records[at + END + 1])) {
        x[id] = records[at + END];
        y[id] = records[at + END + 1];
        moved.add(id);
      }
      start.x[id] = x[id];
      start.y[id] = y[id];
      vx[id] = records[at + END_VELOCITY];
      vy[id] = records[at + END_VELOCITY + 1];
      grounded[id] = records[at + GROUNDED];
      bodies.touch(id);
    }
  }
}
