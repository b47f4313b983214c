import { Spin, Velocity } from 'escapement';
import type { Columns } from 'escapement';
import { Body, DYNAMIC, KINEMATIC } from './body.js';
import type { Context } from './context.js';
import type { RapierWorld } from './rapier.js';
import type { BodyRecord } from './record.js';
import { TYPE } from './settings.js';
import { FARTHEST, slotOf, toDegrees } from './units.js';

/** An angle in degrees comes back from Rapier's 32 bits within this. */
const ROUNDING = 1e-4;

/** Moves the shapes to where a step has taken their bodies. It calls Rapier's raw layer, which makes no garbage. */
export class Outcome {
  private readonly asleep: Uint8Array;
  private readonly velocity: Columns<typeof Velocity.fields>;
  private readonly spin: Float64Array;
  private readonly vector = new Float32Array(2);
  private readonly speed = new Float32Array(2);

  constructor(private readonly context: Context) {
    const { drive } = context;
    this.asleep = drive.columns(Body).asleep;
    this.velocity = drive.columns(Velocity);
    this.spin = drive.columns(Spin).rate;
  }

  run(): void {
    const { space } = this.context;
    const { records } = space;
    const { world } = space.simulation;
    const bodies = world.bodies.raw;
    const step = ++space.steps;
    space.active = space.touches.unsettled;
    // Rapier's list of awake bodies costs several times as much for each as asking it does.
    const asks = space.awake * 4 > space.byId.size && !space.lulling;
    space.lulling = false;
    if (!asks)
      world.islands.raw.forEachActiveRigidBodyHandle((handle: number) => {
        records[slotOf(handle)]!.stepped = step;
        space.active = true;
      });
    let awake = 0;
    for (let i = 0; i < records.length; i++) {
      const record = records[i];
      if (record === undefined) continue;
      if (asks ? this.isAwake(bodies, record) : record.stepped === step) {
        awake++;
        if (record.settings[TYPE] !== DYNAMIC) continue;
        record.asleep = false;
        this.asleep[record.id] = 0;
        if (!asks) bodies.rbLinvel(record.handle, this.speed);
        this.follow(bodies, record);
        if (record.dozing && record.vx === 0 && record.vy === 0 && record.spin === 0)
          this.asleep[record.id] = 1;
      } else if (!record.asleep && record.settings[TYPE] === DYNAMIC) {
        record.asleep = true;
        this.asleep[record.id] = 1;
        space.revisit.push(record.id);
        this.speed.fill(0);
        if (bodies.rbIsEnabled(record.handle)) this.follow(bodies, record);
        else this.lose(record);
      }
    }
    space.awake = awake;
    space.active ||= awake > 0;
  }

  /** It leaves a dynamic body's velocity in `speed`. One that has any is moving, even if it is marked as asleep. */
  private isAwake(bodies: RapierWorld['bodies']['raw'], { handle, settings }: BodyRecord): boolean {
    const { speed } = this;
    if (settings[TYPE] !== DYNAMIC) return settings[TYPE] === KINEMATIC && !bodies.rbIsSleeping(handle);
    bodies.rbLinvel(handle, speed);
    return speed[0] !== 0 || speed[1] !== 0 || (!bodies.rbIsSleeping(handle) && bodies.rbIsEnabled(handle));
  }

  /** Its velocity is in `speed`. */
  private follow(bodies: RapierWorld['bodies']['raw'], record: BodyRecord): void {
    const { vector, speed } = this;
    const { id, handle } = record;
    const { drive, game } = this.context;
    bodies.rbTranslation(handle, vector);
    const x = vector[0];
    const y = vector[1];
    const spin = toDegrees(bodies.rbAngvel(handle));
    // Rapier forgets whole turns. The angle keeps them, so that it changes smoothly.
    const direction = toDegrees(bodies.rbRotation(handle));
    const angle = direction + 360 * Math.round((record.angle + spin * game.dt * 0.5 - direction) / 360);
    if (!(Math.abs(x) <= FARTHEST && Math.abs(y) <= FARTHEST && (speed[0] + speed[1] + angle) * 0 === 0))
      return this.lose(record);
    this.velocity.x[id] = record.vx = speed[0] + 0;
    this.velocity.y[id] = record.vy = speed[1] + 0;
    this.spin[id] = record.spin = spin;
    // What has not changed keeps the digits that the game gave it.
    if (x !== Math.fround(record.x)) record.x = x + 0;
    if (y !== Math.fround(record.y)) record.y = y + 0;
    if (spin !== 0 || Math.abs(angle - record.angle) > ROUNDING) record.angle = angle;
    drive.write(id, record);
    drive.read(id, record);
  }

  /** The shape stays where it last was, and gets a new body there, asleep. */
  private lose(record: BodyRecord): void {
    const { id, shape } = record;
    record.gone = true;
    this.context.space.revisit.push(id);
    this.velocity.x[id] = this.velocity.y[id] = this.spin[id] = 0;
    this.asleep[id] = 1;
    this.context.host.warn(
      `a ${shape.type} with a Body has gone farther than ${FARTHEST} from 0, 0, and is stopped. Remove bodies that fall out of the level.`,
    );
  }
}
