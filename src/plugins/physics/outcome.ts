import { Spin, Velocity } from 'escapement';
import type { Columns } from 'escapement';
import { Body, DYNAMIC } from './body.js';
import type { Context } from './context.js';
import type { RapierWorld } from './rapier.js';
import type { BodyRecord } from './record.js';
import { TYPE } from './settings.js';
import { slotOf, toDegrees } from './units.js';

/** Moves the shapes to where a step has taken their bodies. It calls Rapier's raw layer, which makes no garbage. */
export class Outcome {
  private readonly asleep: Uint8Array;
  private readonly velocity: Columns<typeof Velocity.fields>;
  private readonly spin: Float64Array;
  private readonly vector = new Float32Array(2);

  constructor(private readonly context: Context) {
    const { world } = context.game;
    this.asleep = world.columns(Body).asleep;
    this.velocity = world.columns(Velocity);
    this.spin = world.columns(Spin).rate;
  }

  run(): void {
    const { space } = this.context;
    const { records } = space;
    const { world } = space.simulation;
    const step = ++space.steps;
    space.active = false;
    world.islands.forEachActiveRigidBodyHandle((handle) => {
      records[slotOf(handle)]!.stepped = step;
      space.active = true;
    });
    for (let i = 0; i < records.length; i++) {
      const record = records[i];
      if (record === undefined || record.settings[TYPE] !== DYNAMIC) continue;
      const asleep = record.stepped !== step;
      if (asleep && record.asleep) continue;
      record.asleep = asleep;
      this.asleep[record.id] = asleep ? 1 : 0;
      this.follow(world.bodies.raw, record);
    }
  }

  private follow(bodies: RapierWorld['bodies']['raw'], record: BodyRecord): void {
    const { vector } = this;
    const { id, handle } = record;
    const { drive, game } = this.context;
    bodies.rbLinvel(handle, vector);
    this.velocity.x[id] = record.vx = vector[0] + 0;
    this.velocity.y[id] = record.vy = vector[1] + 0;
    this.spin[id] = record.spin = toDegrees(bodies.rbAngvel(handle));
    bodies.rbTranslation(handle, vector);
    record.x = vector[0] + 0;
    record.y = vector[1] + 0;
    // Rapier forgets whole turns. The angle keeps them, so that it changes smoothly.
    const direction = toDegrees(bodies.rbRotation(handle));
    const expected = record.angle + record.spin * game.dt * 0.5;
    record.angle = direction + 360 * Math.round((expected - direction) / 360);
    drive.write(id, record);
    drive.read(id, record);
  }
}
