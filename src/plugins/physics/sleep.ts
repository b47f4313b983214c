import { DYNAMIC } from './body.js';
import type { Context } from './context.js';
import { parentOf } from './parent.js';
import type { RapierWorld } from './rapier.js';
import type { BodyRecord } from './record.js';
import { CAN_SLEEP, GRAVITY, SENSOR, TYPE } from './settings.js';
import type { Space } from './space.js';

/** Rapier puts to sleep what has been slow for half a second, so a look this often, in seconds, is in time. */
const INTERVAL = 0.2;
/** No body that is faster than this, in units a second, is near sleep. */
const SLOW = 8;
/** Below these, in units and degrees a second, a body is at rest even in mid-air. */
const [STILL, STILL_SPIN] = [0.05, 0.1];
/** A body that only trembles moves less than this, in units, between two looks. */
const GAIN = 0.03;

/** Wakes what a body touches or nearly touches, which a change of its friction or layers does not. */
export function wakeAround(world: RapierWorld, handle: number): void {
  const body = world.getRigidBody(handle);
  const near: number[] = [];
  for (let i = 0; i < body.numColliders(); i++)
    world.contactPairsWith(body.collider(i), (other) => void (other && near.push(other.handle)));
  for (const other of near) parentOf(world, other)?.wakeUp();
}

function isCreeping({ asleep, vx, vy, spin }: BodyRecord): boolean {
  if (asleep) return false;
  const speed = Math.abs(vx) + Math.abs(vy);
  return speed < SLOW && (speed > STILL || Math.abs(spin) > STILL_SPIN);
}

/** Whether it has gained both ground and speed since the last look, as on a slope that is only just too steep. */
function isSettingOff(record: BodyRecord): boolean {
  const { x, y, vx, vy, crept } = record;
  const speed = Math.abs(vx) + Math.abs(vy);
  record.crept = { x, y, speed };
  return crept !== undefined && speed > crept.speed && Math.abs(x - crept.x) + Math.abs(y - crept.y) > GAIN;
}

/** The ids of the bodies that touch something that could hold them up. */
function findSupported({ touches, byId }: Space): Set<number> {
  const supported = new Set<number>();
  const pairs = touches.pairs();
  const isSolid = (id: number): boolean => byId.get(id)?.settings[SENSOR] === 0;
  for (let i = 0; i < pairs.length; i += 2)
    if (isSolid(pairs[i]) && isSolid(pairs[i + 1])) supported.add(pairs[i]).add(pairs[i + 1]);
  return supported;
}

/** Rapier would stop a slow body wherever it is. Only one that its weight presses on something may be stopped, if it can sleep. */
export function keepDriftersAwake({ space, game }: Context): void {
  if (space.steps % Math.ceil(INTERVAL / game.dt) !== 0) return;
  const weightless = space.gravity.x === 0 && space.gravity.y === 0;
  let supported: Set<number> | undefined;
  const goesOn = (record: BodyRecord): boolean =>
    isSettingOff(record) ||
    weightless ||
    record.settings[GRAVITY] === 0 ||
    !(supported ??= findSupported(space)).has(record.id);
  for (const record of space.records) {
    if (record?.settings[TYPE] !== DYNAMIC || record.lulled) continue;
    if (record.settings[CAN_SLEEP] === 0 || (isCreeping(record) && goesOn(record)))
      space.edit().bodies.raw.rbWakeUp(record.handle);
  }
}
