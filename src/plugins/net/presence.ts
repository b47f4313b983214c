import type { Game, PluginHost, SceneChange } from 'escapement';
import { FUNCTION, must } from '../rules.js';

interface Watcher {
  readonly listener: (index: number) => void;
  /** Whether it hears of those who join, or of those who leave. */
  readonly joins: boolean;
  /** How many scenes were frozen when it was added, and whether one was current. */
  readonly depth: number;
  readonly inScene: boolean;
}

interface State {
  /** A bit for each player who is there. */
  readonly present: number;
  /** A bit for each seat whose player has joined at some time, and for each whose player has done so more than once. */
  readonly seen: number;
  readonly returning: number;
  /** The listeners, each with `present` as it last knew it. */
  readonly known: ReadonlyMap<Watcher, number>;
  /** The names of the frozen scenes. */
  readonly frozen: readonly (string | null)[];
}

/** Who is there, and the listeners for that. One that is new, or whose scene was frozen, is told what it has missed. */
export class Presence {
  private state: State = { present: 0, seen: 0, returning: 0, known: new Map(), frozen: [] };

  constructor(
    private readonly game: Game,
    host: PluginHost,
  ) {
    host.keep({
      save: () => this.state,
      load: (saved) => void (this.state = saved),
      // Who is returning follows from the input alone, so it cannot differ between two runs.
      hash: (hasher) => hasher.number(this.state.present),
      bytes: () => 64,
    });
    host.onScene((change) => this.follow(change));
  }

  has(index: number): boolean {
    return (this.state.present & (1 << index)) !== 0;
  }

  isReturning(index: number): boolean {
    return (this.state.returning & (1 << index)) !== 0;
  }

  join(index: number): void {
    if (this.has(index)) return;
    const [{ present, seen, returning }, bit] = [this.state, 1 << index];
    this.state = {
      ...this.state,
      present: present | bit,
      seen: seen | bit,
      returning: returning | (seen & bit),
    };
  }

  /** A leave from an empty seat is the room's word that its player has gone for good. */
  leave(index: number): void {
    const [{ present, seen, returning }, others] = [this.state, ~(1 << index)];
    this.state = this.has(index)
      ? { ...this.state, present: present & others }
      : { ...this.state, seen: seen & others, returning: returning & others };
  }

  watch<T>(call: string, joins: boolean, players: readonly T[], listener: (player: T) => void): () => void {
    must(call, 'the listener', listener, FUNCTION);
    const { present, frozen } = this.state;
    const watcher = {
      listener: (index: number) => listener(players[index]),
      joins,
      depth: frozen.length,
      inScene: this.game.scenes.current !== null,
    };
    this.note(watcher, joins ? 0 : present);
    return () => this.keepOnly((other) => other !== watcher);
  }

  /** Brings the listeners up to date. */
  announce(): void {
    const { present, known, frozen } = this.state;
    for (const [watcher, before] of known) {
      if (before === present || !this.state.known.has(watcher)) continue;
      // What `setup` made runs on under a pushed scene, unless the game has no other.
      if (watcher.depth < frozen.length && (watcher.inScene || frozen[0] === null)) continue;
      this.note(watcher, present);
      const news = watcher.joins ? present & ~before : before & ~present;
      for (let index = 0; news >> index !== 0 && this.state.known.has(watcher); index++)
        if ((news >> index) & 1) watcher.listener(index);
    }
  }

  private note(watcher: Watcher, present: number): void {
    this.state = { ...this.state, known: new Map(this.state.known).set(watcher, present) };
  }

  private keepOnly(test: (watcher: Watcher) => boolean): void {
    this.state = {
      ...this.state,
      known: new Map([...this.state.known].filter(([watcher]) => test(watcher))),
    };
  }

  private follow({ type, from }: SceneChange): void {
    const { frozen } = this.state;
    if (type !== 'push') this.keepOnly(({ depth, inScene }) => !inScene || depth < frozen.length);
    this.state = { ...this.state, frozen: type === 'push' ? [...frozen, from] : frozen.slice(0, -1) };
  }
}
