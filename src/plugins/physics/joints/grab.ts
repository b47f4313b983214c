import { vec2 } from 'escapement';
import type { Entity, Point, Pointer, Shape, Term } from 'escapement';
import { checkOptions, isObject } from '../../rules.js';
import { Body, DYNAMIC } from '../body.js';
import type { Context } from '../context.js';
import type { BodyRecord } from '../record.js';
import { TYPE } from '../settings.js';
import { FARTHEST } from '../units.js';
import { intoBody, intoWorld, poseOf } from './frames.js';
import type { Grab, Hold } from './links.js';
import { between } from './make.js';
import type { GrabOptions } from './options.js';

/** A held body hardly overshoots the pointer. */
const DAMPING_RATIO = 0.8;
/** The part of its spin that it loses in a second, as a rate. Without this it would whirl about the pointer. */
const SPIN_DAMPING = 5;

const isTerm = (value: unknown): boolean => isObject(value) && ('fields' in value || 'not' in value);

/** Lets pointers drag bodies. It pulls them by impulses, so they still collide, and keep their speed when let go. */
export class Grabber {
  constructor(private readonly context: Context) {}

  get held(): Shape[] {
    const holds = this.context.space.links.holds.filter((hold) => this.recordOf(hold));
    return [...new Set(holds.map(({ shape }) => shape))];
  }

  start(options: GrabOptions = {}): Entity {
    const { game, space } = this.context;
    checkOptions('physics.grab', options, {
      with: ['a component, or a list of them', (value) => [value].flat().every(isTerm)],
      frequency: between({ min: 0.01, max: 1000 }),
      acceleration: between({ min: 0, max: FARTHEST }),
    });
    // The default acceleration is 50 times the usual gravity.
    const { with: terms = [], frequency = 5, acceleration = 49000 } = options;
    const bodies = game.world.query(Body, ...([terms].flat() as Term[]));
    const entity = game.entity(game.world.spawn());
    space.links.grabs = [...space.links.grabs, { entity, bodies, frequency, acceleration }];
    return entity;
  }

  /** Called just before the step. */
  run(): void {
    const { game, space } = this.context;
    const { links } = space;
    if (links.grabs.length === 0) return;
    links.grabs = links.grabs.filter(({ entity }) => entity.alive);
    const holds: Hold[] = [];
    for (const pointer of game.input.touches) {
      if (!pointer.down) continue;
      const hold = pointer.pressed
        ? this.pick(pointer)
        : links.holds.find((old) => old.pointer === pointer.id);
      const record = hold && this.recordOf(hold);
      if (!record) continue;
      holds.push(hold);
      this.pull(record, hold, pointer);
    }
    links.holds = holds;
  }

  private recordOf({ shape, grab }: Pick<Hold, 'shape' | 'grab'>): BodyRecord | undefined {
    const record = this.context.space.byId.get(shape.id);
    const isOpen = grab.entity.alive && shape.alive && grab.bodies.has(shape.id);
    return isOpen && record?.settings[TYPE] === DYNAMIC ? record : undefined;
  }

  private pick(pointer: Pointer): Hold | undefined {
    const { game, space, drive } = this.context;
    for (const hit of game.getElementsAt(pointer.x, pointer.y, { deep: true }))
      for (let shape: Shape | null = hit; shape; shape = shape.parent) {
        const candidate = shape;
        const grab = space.links.grabs.find((each: Grab) => this.recordOf({ shape: candidate, grab: each }));
        if (grab)
          return { pointer: pointer.id, shape, grab, anchor: intoBody(poseOf(drive, shape.id), pointer) };
      }
    return undefined;
  }

  /** One implicit step of a damped spring, which is stable at any frequency. */
  private pull(record: BodyRecord, { anchor, grab }: Hold, target: Point): void {
    const { dt } = this.context.game;
    const body = this.context.space.edit().getRigidBody(record.handle);
    body.recomputeMassPropertiesFromColliders();
    body.setAngvel(body.angvel() / (1 + SPIN_DAMPING * dt), true);
    const at = intoWorld(record, anchor);
    const arm = vec2.subtract(at, body.worldCom());
    const across = vec2.of(-arm.y, arm.x);
    const velocity = vec2.add(body.linvel(), vec2.scale(across, body.angvel()));
    const rate = 2 * Math.PI * grab.frequency;
    const drag = rate * dt * (2 * DAMPING_RATIO + rate * dt);
    const spring = vec2.scale(vec2.subtract(target, at), rate * rate * dt);
    const change = vec2.scale(vec2.subtract(spring, vec2.scale(velocity, drag)), 1 / (1 + drag));
    // Across the arm the point gives way more easily, since the body also turns.
    const mass = body.mass();
    const give = mass * body.effectiveWorldInvInertia();
    const turning = (give * vec2.dot(across, change)) / (1 + give * vec2.dot(arm, arm));
    const kick = vec2.limit(vec2.subtract(change, vec2.scale(across, turning)), grab.acceleration * dt);
    if (Number.isFinite(kick.x + kick.y)) body.applyImpulseAtPoint(vec2.scale(kick, mass), at, true);
  }
}
