import type { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import type { Schedule } from '../loop/schedule.js';

/** How to play a sound. */
export interface SoundOptions {
  /** From 0 to 1. Default: 1. */
  volume?: number;
  /** Speed and pitch, from 0.1 to 10. Default: 1. */
  rate?: number;
  /** Repeats it until `stop`, as for music. Playing a loop again changes its volume and rate. */
  loop?: boolean;
}

/** A sound that the game has asked for. */
export interface SoundRequest extends Readonly<Required<SoundOptions>> {
  readonly name: string;
}

interface Loop extends SoundRequest {
  readonly scope: number;
  /** Whether the game began it, and not the page. */
  readonly own: boolean;
}

interface Mix {
  loops: readonly Loop[];
  muted: boolean;
  volume: number;
}

/** Asks for sounds. A mounted game plays them, and holds them while the loop is stopped; a headless one only lists them. */
export class Sound<Name extends string = string> {
  /** @internal */
  host: { play(request: SoundRequest): void; stop(name: string | undefined): void } | undefined = undefined;
  /** @internal Set where ticks are run again with other input: whether a sound has yet to be heard. */
  isNew: ((name: string) => boolean) | undefined = undefined;
  /** Loops are state, so that the right music plays after a rewind. */
  private readonly shared: Mix = { loops: [], muted: false, volume: 1 };
  /** Where several screens run the game together: what this page has set, which no tick sees and no rollback undoes. */
  private page: (Partial<Mix> & Pick<Mix, 'loops'>) | undefined = undefined;
  private onUse: ((name: string) => void) | undefined = undefined;
  /** @internal Set where one frame may run a tick twice: `heard` is then emptied by whoever runs them. */
  gathers = false;
  /** @internal What of `asked` has really been played. */
  readonly heard: SoundRequest[] = [];
  /** The volume and the muting as the game has set them. What the page sets is no part of a replay. */
  private readonly own = { muted: false, volume: 1 };
  /** What has been asked for in this tick. */
  private readonly asked: SoundRequest[] = [];
  readonly #world: World;
  readonly #schedule: Schedule;

  /** @internal */
  constructor(
    world: World,
    schedule: Schedule,
    private readonly names: readonly string[],
  ) {
    this.#world = world;
    this.#schedule = schedule;
    world.keep(recordPart(this.shared));
    world.keep(
      recordPart(this.own, undefined, (hasher) => this.digest(hasher)),
      'game.sound',
    );
    const { scopes } = world;
    scopes.onLeave.push(
      () => (this.shared.loops = this.shared.loops.filter(({ scope }) => scope !== scopes.current)),
    );
    const { asked, heard } = this;
    world.keep({
      save: () => [...asked],
      load: (saved: SoundRequest[]) => void asked.splice(0, Infinity, ...saved),
    });
    const forget = (): unknown => heard.length > 0 && !this.gathers && (heard.length = 0);
    schedule.onTickStart.push(() => asked.length > 0 && (asked.length = 0), forget);
    world.onRestore.push(forget);
  }

  /** @internal What the page should be playing. */
  get state(): Readonly<Mix> {
    const { shared, page } = this;
    if (!page) return shared;
    const others = shared.loops.filter(({ name }) => !page.loops.some((loop) => loop.name === name));
    return { ...shared, ...page, loops: [...others, ...page.loops] };
  }

  /** @internal */
  isolate(onUse: (name: string) => void): void {
    this.page = { loops: [] };
    this.onUse = onUse;
  }

  /** What has been played since the last tick began (online, the last `loop.advance`), for tests. A seek plays nothing, though its systems read what they did at first. */
  get requests(): readonly SoundRequest[] {
    return [...(this.#schedule.busy ? this.asked : this.heard)];
  }

  /** Silences everything. */
  get muted(): boolean {
    return this.read('muted');
  }

  set muted(value: boolean) {
    this.target('muted').muted = check.boolean('sound.muted', 'the value', value);
    if (this.#schedule.busy) this.own.muted = value;
  }

  /** Multiplies the volume of everything, from 0 to 1. */
  get volume(): number {
    return this.read('volume');
  }

  set volume(value: number) {
    this.target('volume').volume = check.between('sound.volume', 'the volume', value, 0, 1);
    if (this.#schedule.busy) this.own.volume = value;
  }

  /** Plays a sound from `assets.sounds`. */
  play(name: Name, options: SoundOptions = {}): void {
    this.request('sound.play', name, options, true);
  }

  /** @internal One that is not `audible` is for another player's screen. */
  request(call: string, name: string, options: SoundOptions, audible: boolean): void {
    const { volume = 1, rate = 1, loop = false } = check.options(call, options, ['volume', 'rate', 'loop']);
    const request = {
      name: this.known(call, name),
      volume: check.between(call, 'volume', volume, 0, 1),
      rate: check.between(call, 'rate', rate, 0.1, 10),
      loop: check.boolean(call, 'loop', loop),
    };
    if (loop) {
      const mix = this.target();
      const scope = mix.loops.find((other) => other.name === name)?.scope ?? this.#world.scopes.current;
      mix.loops = [
        ...mix.loops.filter((other) => other.name !== name),
        { ...request, scope, own: this.#schedule.busy },
      ];
    }
    if (this.#schedule.busy) this.asked.push(request);
    if (!audible) return;
    if (this.isNew && this.#schedule.inTick ? !this.isNew(name) : this.#schedule.rerunning) return;
    this.heard.push(request);
    if (!loop) this.#world.warnings.excuse(() => this.host?.play(request));
  }

  /** Stops a sound, or all of them. */
  stop(name?: Name): void {
    if (name !== undefined) this.known('sound.stop', name);
    const mix = this.target();
    mix.loops = mix.loops.filter((loop) => name !== undefined && loop.name !== name);
    if (!this.#schedule.rerunning) this.#world.warnings.excuse(() => this.host?.stop(name));
  }

  /** What a change by the code that is running goes to. */
  private target(setting?: string): NonNullable<Sound['page']> {
    if (!this.#schedule.busy) return this.page ?? this.shared;
    if (setting) this.onUse?.(setting);
    return this.shared;
  }

  private read<Key extends 'muted' | 'volume'>(setting: Key): Mix[Key] {
    return (this.target(setting) as Partial<Mix>)[setting] ?? this.shared[setting];
  }

  private digest(hasher: Hasher): void {
    const { loops } = this.shared;
    hasher.flag(this.own.muted).number(this.own.volume);
    for (let i = 0; i < loops.length; i++)
      if (loops[i].own) hasher.text(loops[i].name).number(loops[i].volume).number(loops[i].rate);
  }

  private known(call: string, name: string): string {
    if (!this.names.includes(name))
      fail(
        'unknown-asset',
        call,
        `there is no sound ${show(name)} in assets.sounds. ${check.useOneOf(this.names)}`,
      );
    return name;
  }
}
