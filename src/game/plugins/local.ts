import * as check from '../../errors/check.js';
import { DEVELOPMENT } from '../../errors/development.js';
import { here } from '../../errors/warnings.js';
import { freezeData, thaw } from '../../input/data.js';
import type { Data, SavedValues } from '../../input/data.js';
import { MAX_SAVED, savedOr } from '../../kit/storage.js';
import type { Engine } from '../engine.js';
import type { LocalScreen } from './seat.js';

export const MAX_SEATS = 16;

/** Warns a game's author that it treats what belongs to one screen as if all had it. */
export function warnOfScreen({ world }: Engine, subject: string, message: string): void {
  if (DEVELOPMENT && !world.warnings.has('one-screen', subject))
    world.warnings.add('one-screen', subject, message, here());
}

/** Whose screen this is, and what it has saved. None of it is state, so no result may depend on it. */
export class Local {
  private assigned: number | null = 0;
  /** For where there is no page. */
  private values: SavedValues;

  constructor(private readonly engine: Engine) {
    this.values = engine.conditions.saved;
  }

  get seat(): number | null {
    const seat = this.engine.screen.conductor?.seat;
    return seat === undefined ? this.assigned : seat;
  }

  assign(seat: number | null): LocalScreen {
    this.assigned = seat === null ? null : check.integer('host.screen', 'the seat', seat, 0, MAX_SEATS - 1);
    const read = (): number | null => (this.refuses('screen.player', 'is null') ? null : this.seat);
    const get = (key: string, fallback: Data): Data => {
      check.string('screen.storage.get', 'the key', key);
      return thaw(savedOr(this.refuses('screen.storage', 'is empty') ? {} : this.saved, key, fallback));
    };
    return {
      get seat() {
        return read();
      },
      storage: { get: get as LocalScreen['storage']['get'], set: (key, value) => this.save(key, value) },
    };
  }

  private get saved(): SavedValues {
    return this.engine.screen.shelf?.saved() ?? this.values;
  }

  private save(key: string, value: Data): boolean {
    const call = 'screen.storage.set';
    const change = { [check.string(call, 'the key', key)]: freezeData(call, 'the value', value) };
    if (this.refuses('screen.storage', 'is empty')) return false;
    const values = { ...this.saved, ...change };
    check.limit(call, 'characters of saved values', JSON.stringify(values).length, MAX_SAVED);
    this.values = values;
    return this.engine.screen.shelf?.store(key, change[key]) ?? true;
  }

  private refuses(name: string, answer: string): boolean {
    if (!this.engine.schedule.busy) return false;
    warnOfScreen(
      this.engine,
      name,
      `${name} ${answer} in setup and in ticks, which must run alike on every screen. Use it in a listener of game.onEmit. Within a tick, use player.show, player.camera, player.play or player.emit.`,
    );
    return true;
  }
}
