import type { Rules } from '../../ecs/rules.js';
import type { Bodies } from '../../spatial/bodies.js';
import { INSIDE } from '../collision/ledge-tops.js';
import type { Solids } from '../collision/solids.js';
import { Flight } from './flight.js';
import { Gait, PROBE } from './gait.js';
import { Niches } from './niches.js';
import { Pushes } from './pushes.js';
import { Stairs } from './stairs.js';
import { UNDERFOOT } from './surroundings.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** The three parts of a walker's tick. Each works on the walker that the surroundings are open for. */
export class Travel {
  readonly gait: Gait;
  private readonly flight: Flight;
  private readonly pushes: Pushes;

  constructor(
    private readonly around: Surroundings,
    private readonly bodies: Bodies,
    private readonly solids: Solids,
    rules: Rules,
    private readonly dt: number,
  ) {
    this.gait = new Gait(around, new Stairs(around, bodies), rules.walkersEnterNiches);
    const niches = rules.walkersEnterNiches ? new Niches(around) : undefined;
    this.flight = new Flight(around, this.gait, niches, bodies, dt);
    this.pushes = new Pushes(around, this.gait, this.flight, bodies, solids.ledges.growth);
  }

  /** Its own move, among the solids as they were when the tick began. There, even moving ground stands still. */
  step(): void {
    const { around, gait } = this;
    const { stride } = around;
    const { wish, speed } = stride;
    let { across, up } = wish;
    speed.set(stride.wishedSpeed.across, stride.wishedSpeed.up);
    stride.ground = stride.carrier = 0;
    stride.wedged = stride.bumped = stride.overrun = false;
    this.pushes.keepFooting();
    this.pushes.getClear(true);
    if (stride.squeezed && !stride.weightless) {
      this.pushes.standUp();
      // From so deep in a floor, the nearest way out of it may be sideways, and it would not hold the walker up.
      up = speed.up = 0;
    }
    const leaves = up > 1e-9 || speed.up > 1e-9;
    const stands = (stride.stoodOn !== 0 || stride.placed) && !stride.weightless;
    const ground = stands ? gait.snap(leaves || stride.placed ? 0 : stride.stepHeight) : undefined;
    stride.carrier = stride.ground;
    if (stride.drops && !leaves) up += this.drop(ground);
    if (leaves) stride.ground = 0;
    if (stride.ground !== 0) {
      across = gait.walk(across);
      if (gait.wall && speed.across * wish.across > 0) speed.across = 0;
      stride.carrier = stride.ground || stride.carrier;
    }
    if (stride.ground === 0) this.flight.fly(across, up);
    if (stride.ground === 0) return;
    stride.carrier = stride.ground;
    speed.up = 0;
  }

  /** The other solids make their moves, and carry or push it. */
  ride(): void {
    const { around, bodies, pushes, dt } = this;
    const { stride, position } = around;
    const { inherited } = stride;
    const { x, y } = position;
    const carrier = around.find(stride.carrier);
    let across = carrier ? 0 : stride.drift * dt;
    let up = 0;
    if (carrier) {
      const { motion, at, id } = carrier;
      stride.followed.set(at.x, at.y);
      // A static solid passes no motion on, so that ground may scroll by under a runner.
      if (carrier.dynamic || bodies.isKinematic(id))
        across = stride.acrossOf(motion.x - inherited.x, motion.y - inherited.y);
      up = stride.upOf(motion.x - inherited.x, motion.y - inherited.y);
    }
    pushes.carry(inherited.x + stride.xOf(across, up), inherited.y + stride.yOf(across, up));
    if (pushes.giveWay(x, y)) pushes.getClear(false);
    stride.arrival.set(position.x, position.y);
    // What rests on it must find it going up or down as fast as it does.
    const { x: vx, y: vy } = bodies.velocities.columns;
    const rising = stride.ground !== 0 ? up / dt : stride.speed.up;
    vx[stride.id] = stride.xOf(stride.speed.across, rising);
    vy[stride.id] = stride.yOf(stride.speed.across, rising);
  }

  /** After dynamic solids have been parted, it follows its carrier the rest of the way, and finds its ground. */
  settle(): Obstacle | undefined {
    const { around, pushes, gait } = this;
    const { stride, position } = around;
    const { arrival, followed } = stride;
    const met = this.takeParting();
    const carrier = around.find(stride.carrier);
    if (carrier?.dynamic) pushes.carry(carrier.at.x - followed.x, carrier.at.y - followed.y);
    if (met || carrier?.dynamic || stride.crushed) pushes.getClear(false);
    const displaced = Math.abs(position.x - arrival.x) + Math.abs(position.y - arrival.y);
    if (stride.ground !== 0 && !stride.wedged)
      return gait.snap(Math.max(stride.stepHeight, displaced * stride.gradient));
    const hit = around.cast(0, -PROBE, true);
    if (!stride.wedged && !(hit && stride.isFloor(around.normal) && this.keepsUp(hit))) return undefined;
    stride.ground = 0;
    if (hit) gait.standOn(hit);
    return hit;
  }

  /** Whether the walker is not rising away from a floor that it touches. */
  private keepsUp({ motion }: Obstacle): boolean {
    const { stride } = this.around;
    const rise = stride.upOf(motion.x - stride.inherited.x, motion.y - stride.inherited.y);
    // While it has a carrier, its speed is on top of that one's.
    return stride.speed.up <= 1e-9 + (stride.carrier === 0 ? Math.max(rise / this.dt, 0) : 0);
  }

  /**
   * Dynamic solids may slow a walker, but give it no speed to slide on with, and a load on top does not move it at
   * all. Returns whether it has met any.
   */
  private takeParting(): boolean {
    const { around } = this;
    const { stride, obstacles } = around;
    const { speed, id } = stride;
    const { responses } = this.solids;
    let met = false;
    let fromSide = false;
    for (let i = 0; i < around.count; i++) {
      const { link, dynamic } = obstacles[i];
      const at = ((link - 1) >> 1) * 3;
      if (!dynamic || responses[at + 2] === 0) continue;
      met = true;
      const rise = stride.upOf(responses[at], responses[at + 1]) * (link & 1 ? -1 : 1);
      if (rise >= stride.leastUp && !stride.weightless) around.roles[link] = UNDERFOOT;
      else fromSide ||= rise > -0.707;
    }
    if (!met) return false;
    const { x, y } = this.bodies.velocities.columns;
    const across = stride.acrossOf(x[id], y[id]);
    const up = stride.upOf(x[id], y[id]);
    if (stride.weightless) speed.set(across, up);
    else if (fromSide)
      speed.across = Math.max(Math.min(across, Math.max(speed.across, 0)), Math.min(speed.across, 0));
    if (stride.ground === 0) speed.up = Math.min(up, Math.max(speed.up, 0));
    else if (!fromSide) around.position.set(stride.arrival.x, stride.arrival.y);
    return true;
  }

  /** Puts its feet just inside the ledge, which then lets it pass. Returns the move up that keeps it there. */
  private drop(ground: Obstacle | undefined): number {
    const { around } = this;
    const { stride, obstacles } = around;
    const { normal, speed } = stride;
    if (!ground) normal.set(0, 1);
    for (let i = 0; i < around.count; i++) obstacles[i].ignored = obstacles[i].ledge;
    const blocked = around.cast(0, (-3 * INSIDE) / normal.up);
    for (let i = 0; i < around.count; i++) obstacles[i].ignored = false;
    if (blocked) return 0;
    around.displace(0, (-3 * INSIDE) / normal.up);
    stride.ground = 0;
    // On its way downhill it would otherwise come out of the top again.
    const downhill = Math.min((-stride.wish.across * normal.across) / normal.up, 0);
    speed.up += downhill / this.dt;
    return downhill;
  }
}
