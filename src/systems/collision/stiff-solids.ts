import { IdSet } from '../../ecs/id-set.js';
import { MARGIN } from '../../spatial/bodies.js';
import { ConstraintSolver } from './constraint-solver.js';
import { GuardedSolids } from './guarded-solids.js';
import { Sleep } from './sleep.js';
import { SolidContacts } from './solid-contacts.js';
import { LEAST_MASS, SolidVelocities } from './solid-velocities.js';
import { RESTING } from './solids.js';

/** How many times in a tick solving may bring new contacts to light. */
const MAX_ROUNDS = 24;
/** How many times in a tick boxes may grow. After that, a body stops at the edge of its box. */
const MAX_RETRIES = 8;

// Per id in `initial`: its velocity, and then the range of displacements that its box covers.
const VELOCITY = 0;
const LEAST = 2;
const MOST = 4;
const SIZE = 6;

/**
 * The response under `rules.stiffSolids`. Each dynamic solid travels among the immovable ones. Those that meet each
 * other are then parted by solving all their contacts together, for positions and then for velocities.
 */
export class StiffSolids extends GuardedSolids {
  override readonly sleep = new Sleep(
    this.data,
    this.placements,
    this.bodies,
    this.motion,
    this.pairs,
    this.memory,
  );
  private readonly contacts = new SolidContacts(
    this.data.world,
    this.placements,
    this.bodies,
    this.pairs,
    this.shifts,
    this.memory,
    this.ledges,
  );
  private readonly solver = new ConstraintSolver(this.data.world.arena, this.contacts.list);
  private readonly velocities = new SolidVelocities(
    this.data.world,
    this.bodies,
    this.motion,
    this.pairs,
    this.contacts,
    this.solver,
    this.supported,
    this.dt,
  );
  /** The dynamic solids that have a constraint, and those of them that the last solve moved. */
  private readonly pressed = new IdSet(this.data.world.arena);
  private readonly displaced = new IdSet(this.data.world.arena);
  private readonly initial = this.data.world.arena.take(Float64Array, SIZE);
  /** How many of the involved solids are in `initial`. */
  private noted = 0;
  private retries = 0;
  /** How many constraints there were before the first solve. */
  private touches = 0;

  override beginTick(): void {
    this.memory.turn();
    this.noted = this.retries = 0;
  }

  solve(): boolean {
    const { involved, pressed, shifts, walkers } = this;
    const { arrivals, list } = this.contacts;
    this.linkPairs();
    while (this.noted < involved.count) this.note(involved.ids[this.noted++]);
    for (let i = 0; i < involved.count; i++) {
      const id = involved.ids[i];
      if (walkers?.has(id)) {
        walkers.setOut(id);
        this.begin(id);
      } else this.travel(id);
    }
    walkers?.travel();
    for (let i = 0; i < involved.count; i++) {
      const id = involved.ids[i];
      arrivals[id * 2] = shifts[id * 2];
      arrivals[id * 2 + 1] = shifts[id * 2 + 1];
    }
    this.part();
    const covered = this.cover();
    for (let i = 0; covered && i < pressed.count; i++) {
      // The solver may have had to compromise, and a static solid is not to be part of that.
      const id = pressed.ids[i];
      this.clear.x = arrivals[id * 2];
      this.clear.y = arrivals[id * 2 + 1];
      if (shifts[id * 2] !== this.clear.x || shifts[id * 2 + 1] !== this.clear.y) this.slide(id);
    }
    if (!covered) this.undo();
    else if (list.count > 0) this.finish();
    for (let i = 0; i < involved.count; i++)
      arrivals[involved.ids[i] * 2] = arrivals[involved.ids[i] * 2 + 1] = 0;
    pressed.clear();
    return covered;
  }

  protected begin(id: number): void {
    this.contacts.starts[id * 2] = this.shifts[id * 2];
    this.contacts.starts[id * 2 + 1] = this.shifts[id * 2 + 1];
  }

  private note(id: number): void {
    const { bodies, initial } = this;
    const { path } = bodies;
    initial[id * SIZE + VELOCITY] = bodies.velocities.columns.x[id];
    initial[id * SIZE + VELOCITY + 1] = bodies.velocities.columns.y[id];
    this.solver.lightness[id] = 1 / Math.max(bodies.solids.columns.mass[id], LEAST_MASS);
    bodies.motion.travelOf(id);
    const margin =
      MARGIN + Math.abs(path.x) + Math.abs(path.y) + (this.walkers ? this.walkers.reachOf(id) : 0);
    for (let axis = 0; axis < 2; axis++) {
      const travel = axis === 0 ? path.x : path.y;
      initial[id * SIZE + LEAST + axis] = Math.min(-travel, 0) - margin;
      initial[id * SIZE + MOST + axis] = Math.max(-travel, 0) + margin;
    }
  }

  /** Solves for positions, and looks for the contacts that this has made, until there are no new ones. */
  private part(): void {
    const { contacts, pairs, bodies, displaced } = this;
    const { list } = contacts;
    contacts.clear(this.walkers);
    for (let pair = 0; pair < pairs.count; pair++)
      if (bodies.isDynamic(pairs.a[pair]) && bodies.isDynamic(pairs.b[pair])) contacts.addTouches(pair);
    this.touches = list.count;
    for (let round = 0, solved = 0; round < MAX_ROUNDS; round++) {
      if (list.count > solved) this.push(solved, round);
      solved = list.count;
      for (let pair = 0; pair < pairs.count; pair++) {
        const a = pairs.a[pair];
        const b = pairs.b[pair];
        const moved = (displaced.flags[a] | displaced.flags[b]) !== 0;
        if (moved ? this.handles(a, b) : round === 0 && bodies.isDynamic(a) && bodies.isDynamic(b))
          contacts.addImpact(pair);
      }
      displaced.clear();
      if (list.count === solved) return;
      if (round === MAX_ROUNDS - 1) this.push(solved, round);
    }
    displaced.clear();
  }

  /** Solves again, with the constraints from `first` on being new. */
  private push(first: number, round: number): void {
    const { contacts, pressed, shifts, solver } = this;
    const { list, arrivals } = contacts;
    for (let i = first, count = list.count; i < count; i++) {
      this.press(list.a[i]);
      this.press(list.b[i]);
    }
    // The first solve may have been one that only sleepers needed.
    solver.solvePositions(first, first > 0 || (round > 0 && this.sleep.touching));
    for (let i = 0; i < pressed.count; i++) {
      const at = pressed.ids[i] * 2;
      const x = arrivals[at] + solver.changes[at];
      const y = arrivals[at + 1] + solver.changes[at + 1];
      if (x !== shifts[at] || y !== shifts[at + 1]) this.displaced.add(pressed.ids[i]);
      shifts[at] = x;
      shifts[at + 1] = y;
    }
  }

  /** A body that meets another dynamic one needs constraints for the immovable ones that it leans on, too. */
  private press(id: number): void {
    if (id === 0 || this.pressed.flags[id] !== 0) return;
    this.pressed.add(id);
    for (let link = this.heads[id]; link !== 0; link = this.links[link])
      if (!this.bodies.isDynamic(this.otherOf(link))) this.contacts.addTouches((link - 1) >> 1);
  }

  /** Whether every body has stayed in its box. One that has not may have met something unseen, so its box grows. */
  private cover(): boolean {
    const { involved, initial, shifts, bodies } = this;
    const { arrivals } = this.contacts;
    let covered = true;
    for (let i = 0; i < involved.count; i++) {
      const id = involved.ids[i];
      let beyond = 0;
      for (let axis = 0; axis < 2; axis++) {
        const at = id * 2 + axis;
        const least = initial[id * SIZE + LEAST + axis];
        const most = initial[id * SIZE + MOST + axis];
        if (this.retries === MAX_RETRIES) shifts[at] = Math.max(least, Math.min(shifts[at], most));
        else
          beyond = Math.max(
            beyond,
            least - Math.min(shifts[at], arrivals[at]),
            Math.max(shifts[at], arrivals[at]) - most,
          );
      }
      if (!(beyond > 0)) continue;
      covered = false;
      bodies.path.x = 2 * beyond + MARGIN;
      bodies.widen(id);
      this.sleep.keepAwake(id);
      for (let k = 0; k < 4; k++) initial[id * SIZE + LEAST + k] += k < 2 ? -bodies.path.x : bodies.path.x;
    }
    return covered;
  }

  private undo(): void {
    const { involved, initial, shifts, bodies } = this;
    for (let i = 0; i < involved.count; i++) {
      const id = involved.ids[i];
      bodies.velocities.columns.x[id] = initial[id * SIZE + VELOCITY];
      bodies.velocities.columns.y[id] = initial[id * SIZE + VELOCITY + 1];
      shifts[id * 2] = shifts[id * 2 + 1] = this.heads[id] = bodies.solids.columns.grounded[id] = 0;
    }
    this.supported.clear();
    this.retries++;
  }

  /** Tells `sleep` what it needs to know of the solve. */
  private report(): void {
    const { sleep, pressed } = this;
    const { list } = this.contacts;
    const { mass } = this.bodies.solids.columns;
    for (let i = 0; i < list.count; i++) sleep.press(list.a[i] || list.b[i], i < this.touches);
    for (let i = 0; i < pressed.count; i++) {
      const id = pressed.ids[i];
      // Evened masses outlast `undo`, so a retry for any other body would change this one's result.
      if (this.solver.lightness[id] !== 1 / Math.max(mass[id], LEAST_MASS)) sleep.keepAwake(id);
    }
  }

  /** Reports the contacts that pushed, sets the velocities, and remembers the loads. */
  private finish(): void {
    const { responses, pairs, memory } = this;
    const { list, heads } = this.contacts;
    for (let i = 0; i < list.count; i++) {
      const at = list.pair[i] * 3;
      if (list.impulse[i] <= 0 || responses[at + 2] !== 0) continue;
      responses[at] = list.normalX[i];
      responses[at + 1] = list.normalY[i];
      responses[at + 2] = Math.max(list.target[i], 2 * RESTING);
    }
    if (this.sleep.watching) this.report();
    this.velocities.solve(this.pressed);
    for (let pair = 0; pair < pairs.count; pair++)
      for (let k = heads[pair]; k !== 0; k = list.next[k - 1])
        if (list.impulse[k - 1] > 0) memory.remember(list, k - 1, pairs);
  }
}
