import { Emitter, MAX_PARTICLES, PARTICLE_SIZE } from '../components/emitter.js';
import type { ShapeData, StoreOf } from '../components/shape-data.js';
import { mixA, mixB } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import type { Schedule } from '../loop/schedule.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import { locate, Scratch } from '../spatial/matrix.js';

/** Moves particles and gives off new ones. Their scatter is hashed from the tick, so effects never shift `game.random`. */
export class Particles {
  private readonly emitters: StoreOf<typeof Emitter>;
  private readonly origin = new Scratch();
  /** The ticks that the scene has spent frozen, which its emitters do not count. */
  private readonly lost = { ticks: 0 };

  constructor(
    private readonly data: ShapeData,
    private readonly schedule: Schedule,
  ) {
    const { lost } = this;
    this.emitters = data.world.store(Emitter);
    data.world.keep(
      recordPart(lost, (hasher) => void (lost.ticks > 0 && hasher.int(lost.ticks))),
      'frozen ticks',
    );
    data.world.scopes.onFreeze.push(() => {
      const before = lost.ticks;
      return (ticks) => void (lost.ticks = before + ticks);
    });
  }

  run(): void {
    if (this.emitters.count === 0) return;
    const { world, particles, shapes } = this.data;
    const ids = world.unfrozenWith(Emitter);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (!this.emitters.has(id) || !shapes.has(id)) continue;
      this.age(id);
      this.emit(id);
      if (this.emitters.columns.once[id] !== 0 && particles.length[id] === 0) world.despawn(id);
    }
  }

  private age(id: number): void {
    const { data, start, length } = this.data.particles;
    const dt = 1 / this.schedule.tickRate;
    let to = start[id];
    for (let i = to, end = to + length[id]; i < end; i += PARTICLE_SIZE) {
      if (data[i + 4] + dt >= data[i + 5]) continue;
      data[to + 2] = data[i + 2];
      data[to + 3] = data[i + 3] + this.emitters.columns.gravity[id] * dt;
      data[to] = data[i] + data[to + 2] * dt;
      data[to + 1] = data[i + 1] + data[to + 3] * dt;
      data[to + 4] = data[i + 4] + dt;
      data[to + 5] = data[i + 5];
      to += PARTICLE_SIZE;
    }
    length[id] = to - start[id];
  }

  private emit(id: number): void {
    const { particles } = this.data;
    const { rate, burst, direction, spread, speed, life } = this.emitters.columns;
    const { tickRate } = this.schedule;
    const tick = this.schedule.tick - this.lost.ticks;
    const due =
      burst[id] + Math.floor(((tick + 1) * rate[id]) / tickRate) - Math.floor((tick * rate[id]) / tickRate);
    const count = Math.min(due, MAX_PARTICLES - particles.length[id] / PARTICLE_SIZE);
    burst[id] = 0;
    if (!(count > 0)) return;
    locate(this.data, id, this.origin);
    let noise = mixB(mixA(7, tick), id);
    for (let at = particles.extend(id, count * PARTICLE_SIZE), n = 0; n < count; n++, at += PARTICLE_SIZE) {
      noise = mixA(mixB(noise, n), 1);
      const angle = direction[id] + spread[id] * ((noise & 4095) / 4095 - 0.5);
      const pace = speed[id] * (0.5 + ((noise >> 12) & 1023) / 2046);
      const { data } = particles;
      data[at] = this.origin.x;
      data[at + 1] = this.origin.y;
      data[at + 2] = pace * cosDeg(angle);
      data[at + 3] = -pace * sinDeg(angle);
      data[at + 4] = 0;
      data[at + 5] = (life[id] / 1000) * (0.5 + (noise >>> 22) / 2046);
    }
  }
}
