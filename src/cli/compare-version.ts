// One of the two versions in a comparison, as it runs in its own process.
import type { GameDefinition } from '../game/definition.js';
import { resolveParams } from '../game/definition.js';
import type { Recording } from '../history/replay/recording.js';
import { parseReplay } from '../history/replay/reader.js';
import { formatTrace } from '../loop/trace.js';
import { readParams } from './arguments.js';
import type { Arguments } from './arguments.js';
import { readReplay } from './files.js';
import { open } from './play.js';
import { Player } from './player.js';
import { TickTimer } from './profile-timer.js';
import type { Timings } from './profile-timer.js';

export interface Measured extends Timings {
  readonly game: string;
  readonly seed: number;
  /** Those that it began with. */
  readonly params: Record<string, unknown>;
  readonly ticks: number;
  readonly hash: string;
  /** `partedAt` is the tick of the first check that failed. */
  readonly replay: { readonly matches: boolean; readonly partedAt: number | null } | null;
}

/** Leaves out the params that this version lacks, or has given another type. */
function adapt(recording: Recording, definition: GameDefinition): Recording {
  const fits = ([key, value]: [string, unknown]): boolean => {
    try {
      resolveParams('replay', definition, { [key]: value });
      return true;
    } catch {
      return false;
    }
  };
  return { ...recording, params: Object.fromEntries(Object.entries(recording.params).filter(fits)) };
}

/** Its methods are called in the order in which they are written. */
export class Version {
  private args!: Arguments;
  private definition!: GameDefinition;
  private player!: Player;
  private timer!: TickTimer;
  private params!: Measured['params'];

  async load(args: Arguments): Promise<{ name: string; params: string[] }> {
    this.args = args;
    this.definition = (await open(args)).definition;
    return { name: this.definition.name, params: Object.keys(this.definition.params ?? {}) };
  }

  /** Runs `setup`. A replay may be of the game `alias`. */
  setUp(alias: string): { ticks: number; hash: string } {
    const { definition } = this;
    const { seed, ticks, replay, budget } = this.args;
    const given = Object.entries(readParams(this.args.params, definition));
    const params = Object.fromEntries(given.filter(([key]) => Object.hasOwn(definition.params ?? {}, key)));
    const recording =
      replay === undefined ? undefined : adapt(parseReplay(readReplay(replay), alias), definition);
    this.params = { ...resolveParams('escapement', definition, recording?.params ?? params) };
    this.player = new Player(definition, { seed, ticks, params, recording, anyway: true });
    this.timer = new TickTimer(this.player.runtime.schedule, budget);
    return { ticks: this.player.ticks, hash: this.player.runtime.game.hash() };
  }

  /** With `hashed`, it gives the hash after each tick. Hashing is not timed. */
  play({ until, hashed }: { until: number; hashed: boolean }): { hashes: string[]; done: boolean } {
    const { player } = this;
    const { game } = player.runtime;
    const hashes: string[] = [];
    while (game.tick < until && !player.done) {
      player.playTo(game.tick + 1);
      if (hashed) hashes.push(game.hash());
    }
    return { hashes, done: player.done };
  }

  report(): Measured {
    const { playback, runtime } = this.player;
    const { game } = runtime;
    const partedAt = playback?.partedAt ?? null;
    return {
      game: game.name,
      seed: game.seed,
      params: this.params,
      ticks: game.tick,
      hash: game.hash(),
      replay: playback ? { matches: partedAt === null, partedAt } : null,
      ...this.timer.report(),
    };
  }

  /** `origin` is when this process's clock began. */
  trace(title: string): { text: string; origin: number } {
    return { text: formatTrace(this.player.runtime.game.profiler, title), origin: performance.timeOrigin };
  }
}
