import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import { transition } from './run-control.js';
import type { Action, RunState } from './run-control.js';
import type { Schedule } from './schedule.js';

const SETTINGS = { timeScale: 1, maxCatchUp: 5, coalesce: true };
export const FIRST_READINGS = { ...SETTINGS, state: 'initial' as RunState, alpha: 0, coalesced: 0 };

type Settings = typeof SETTINGS;
type Values = typeof FIRST_READINGS;
export type ReadingName = keyof Values;
export type Reading = Values[ReadingName];

interface Saved {
  readonly known: Values;
  readonly own: Partial<Settings>;
}

/**
 * The loop's values as the simulation knows them. They come from the outside world, so a system that reads one
 * that has changed has the new value logged like input, and a re-run takes it from there.
 */
export class Readings implements Part<Saved> {
  /** What the loop really runs by. */
  readonly settings = { ...SETTINGS };
  /** Logs a new value for the tick under way. */
  log: ((name: ReadingName, value: Reading) => void) | undefined = undefined;
  /** Set where several screens run the game together, and so no tick may learn of this one's loop. */
  onMisuse: ((name: string) => void) | undefined = undefined;
  private readonly known = { ...FIRST_READINGS };
  /** What the outside world has set, and what the game has. The latter is replaced, never edited. */
  private readonly given = { ...SETTINGS };
  private own: Partial<Settings> = {};
  private readonly readAt = new Map<ReadingName, number>();

  constructor(private readonly schedule: Schedule) {}

  /** Only the first reading in a tick is logged, since a re-run takes them all as the tick begins. */
  read<Name extends ReadingName>(name: Name, actual: Values[Name]): Values[Name] {
    const { schedule, known } = this;
    if (!schedule.busy) return actual;
    if (this.onMisuse) this.onMisuse(name);
    else if (schedule.inTick && !schedule.repeating && this.readAt.get(name) !== schedule.tick) {
      this.readAt.set(name, schedule.tick);
      if (known[name] !== actual) this.log?.(name, (known[name] = actual));
    }
    return known[name];
  }

  get<Name extends keyof Settings>(name: Name): Settings[Name] {
    return this.read(name, this.settings[name] as Values[Name]);
  }

  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): void {
    this.settings[name] = value;
    if (!this.schedule.busy) return void (this.given[name] = value);
    if (this.schedule.inTick) this.onMisuse?.(name);
    (this.known as Settings)[name] = value;
    if (this.own[name] !== value) this.own = { ...this.own, [name]: value };
  }

  /** Takes a value from the log. */
  learn(name: ReadingName, value: Reading): void {
    if (typeof value === typeof FIRST_READINGS[name]) Object.assign(this.known, { [name]: value });
  }

  act(action: Action): void {
    if (this.schedule.inTick && this.schedule.busy) this.onMisuse?.(`${action}()`);
    if (this.schedule.busy) this.known.state = transition(this.known.state, action);
  }

  /** Takes over what the outside world has set on another loop, unless this game has set it itself. */
  adopt({ given }: Readings): void {
    Object.assign(this.settings, Object.assign(this.given, given), this.own);
  }

  save(): Saved {
    return { known: { ...this.known }, own: this.own };
  }

  /** A setting that the game has changed since goes back. */
  load({ known, own }: Saved): void {
    for (const name of Object.keys(SETTINGS) as (keyof Settings)[])
      if (own[name] !== this.own[name])
        Object.assign(this.settings, { [name]: own[name] ?? this.given[name] });
    Object.assign(this.known, known);
    this.own = own;
    this.readAt.clear();
  }

  digest(hasher: Hasher): void {
    for (const name in this.own) hasher.text(name).number(Number(this.own[name as keyof Settings]));
  }
}
