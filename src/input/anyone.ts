import { PAD_CODES } from './devices.js';
import type { Devices } from './devices.js';
import type { DeviceEvent } from './events.js';

const SEATS = 16;

/** A number for a player's pointer that no other player's has. A player's mouse has that player's index. */
export const sharedId = (seat: number, pointerId: number): number => pointerId * SEATS + seat;
export const seatOfPointer = (id: number): number => ((id % SEATS) + SEATS) % SEATS;

/** Makes the game's devices anyone's: a key is down while any player holds it, and player i's gamepad is gamepad i. */
export class Anyone {
  /** `own` has the keys and gamepads of the game's own input, as they are before any is handed to a player. */
  constructor(
    private readonly sum: Devices,
    private readonly own: Devices,
  ) {}

  /** Follows an event that a player's devices have taken, or with a `seat` of −1 the game's own. */
  follow(seat: number, event: DeviceEvent): void {
    const levels = new Map(this.own.levels);
    const raise = (name: string, level: number): unknown =>
      levels.set(name, Math.max(levels.get(name) ?? 0, level));
    this.sum.heirs.forEach((devices, index) => {
      for (const [name, level] of devices.levels) {
        if (devices.actions.includes(name) || /^Gamepad\w+:/.test(name)) continue;
        raise(name, level);
        if (PAD_CODES.includes(name)) raise(`${name}:${index}`, level);
      }
    });
    const shared = 'pointerId' in event ? { ...event, pointerId: sharedId(seat, event.pointerId) } : event;
    this.sum.mix(shared, levels, (id) => seatOfPointer(id) === seat);
  }
}
