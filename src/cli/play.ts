// Opens and plays a game for the commands, and is the `run` command.
import { inspect } from 'node:util';
import { Entity } from '../ecs/entity.js';
import type { GameDefinition } from '../game/definition.js';
import { MAX_CHECKS } from '../history/checks.js';
import { parseReplay } from '../history/replay/reader.js';
import type { Kinds } from '../history/state/containers.js';
import { readParams } from './arguments.js';
import type { Arguments } from './arguments.js';
import { prepareOutput, readReplay } from './files.js';
import { findGame, openGame } from './load-game.js';
import { Player } from './player.js';
import { reasonOf } from './problem.js';
import type { Progress } from './progress.js';

export interface Result {
  /** For `--json`. */
  readonly data: { readonly ok: boolean } & Record<string, unknown>;
  readonly text: string;
}

/** Thrown in place of whatever a game's `setup` throws, which is the game's fault even when it is a bad argument. */
export class SetupError extends Error {
  readonly code = 'setup-failed';
}

/** How many ticks run between two looks at the clock. */
const CHUNK = 20;

export async function open(
  args: Arguments,
): Promise<{ path: string; definition: GameDefinition; params: Record<string, unknown> }> {
  const path = findGame(args.target);
  const loaded = await openGame(path);
  const setup: GameDefinition['setup'] = (game) => {
    try {
      return loaded.setup(game);
    } catch (cause) {
      throw new SetupError(`setup failed: ${reasonOf(cause)}`, {
        cause,
      });
    }
  };
  // Warnings look in the source.
  setup.toString = () => String(loaded.setup);
  return { path, definition: { ...loaded, setup }, params: readParams(args.params, loaded) };
}

/** Sets a game up from its replay, if it has one, or else from the seed and params. */
export function begin(args: Arguments, definition: GameDefinition, params: object): Player {
  const recording =
    args.replay === undefined ? undefined : parseReplay(readReplay(args.replay), definition.name);
  return new Player(definition, { seed: args.seed, ticks: args.ticks, params, recording });
}

export function playToEnd(player: Player, progress: Progress): void {
  const { schedule } = player.runtime;
  while (!player.done) {
    player.playTo(schedule.tick + CHUNK);
    progress.report(schedule.tick / player.ticks);
  }
}

/** `game.state` as JSON can hold it. */
function toData(value: unknown, kinds: Kinds, above: readonly unknown[] = []): unknown {
  if (value instanceof Entity || typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return value.toJSON();
  if (!kinds.of(value)) return `[${value.constructor?.name}]`;
  if (above.includes(value) || above.length > 32) return '[nested]';
  const inner = (item: unknown): unknown => toData(item, kinds, [...above, value]);
  return Symbol.iterator in value
    ? Array.from(value as Iterable<unknown>, inner)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}

export async function run(args: Arguments, progress: Progress): Promise<Result> {
  const { path, definition, params } = await open(args);
  const write = args.record === undefined ? undefined : prepareOutput(args.record, path);
  const player = begin(args, definition, params);
  const { game, state, history } = player.runtime;
  if (write) history.timeline.checks.most = MAX_CHECKS;
  playToEnd(player, progress);
  write?.(game.exportReplay());
  const data = {
    ok: true,
    game: game.name,
    seed: game.seed,
    ticks: game.tick,
    hash: game.hash(),
    entities: game.world.count,
    state: toData(game.state, state.kinds),
    warnings: game.warnings,
  };
  const lines = [
    `${data.game}: ${data.ticks} ticks, seed ${data.seed}, ${data.entities} entities`,
    `hash   ${data.hash}${args.replay === undefined ? '' : ' (the replay matches)'}`,
    `state  ${inspect(data.state, { depth: 4, breakLength: 100 })}`,
  ];
  return { data, text: [...lines, ...(write ? [`Wrote ${args.record}`] : [])].join('\n') };
}
