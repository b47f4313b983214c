import { Hasher } from '../ecs/hasher.js';
import * as check from '../errors/check.js';
import { EscapementError, fail } from '../errors/error.js';
import type { FileContents } from '../math/text.js';
import { launch, toConditions } from './create.js';
import { isPlainObject, stepInto } from './data.js';
import { checkDefinition } from './definition.js';
import type { GameDefinition } from './definition.js';
import { Engine } from './engine.js';
import { DEFAULT_BUDGET } from './history.js';
import { parseReplay } from './replay-reader.js';
import { engineFor } from './replay.js';

/** What `verifyGame` runs. */
export interface VerifyOptions<Params extends object = object> {
  /** Default: 600, or the length of the replay. */
  ticks?: number;
  seed?: number;
  params?: Partial<Params>;
  /** A replay file, whose seed, params and input are used. Without one there is no input. */
  replay?: FileContents;
  /** Called after each tick of both runs, with the fraction that is done. */
  onProgress?: (fraction: number) => void;
}

/** What `verifyGame` found. When `ok`, the rest is `null`. */
export interface Verdict {
  readonly ok: boolean;
  /** The value of `game.tick` when the two runs parted. */
  readonly tick: number | null;
  /** The first system that is not reproducible, or `'setup'`. */
  readonly system: string | null;
  /** What came out differently, such as `Transform.x` or `game.state.score`. */
  readonly field: string | null;
}

type Items = Map<string, number>;

/** These run no code of the game's, so they repeat whatever came before them. */
const PURE = new Set(['motion', 'projection']);
/** A larger container is compared as a whole. */
const MAX_ITEMIZED = 32;

/** A hash for each column, part and piece of `game.state`. */
function itemize(engine: Engine, hasher: Hasher): Items {
  const items: Items = new Map();
  const visit = (path: string, value: unknown, depth: number): void => {
    const open =
      depth < 4 && (isPlainObject(value) || (Array.isArray(value) && value.length <= MAX_ITEMIZED));
    const entries = open ? Object.entries(value) : [];
    if (depth === 0 || entries.length <= MAX_ITEMIZED)
      for (const [key, item] of entries)
        visit(stepInto(path, Array.isArray(value) ? Number(key) : key), item, depth + 1);
    engine.state.hashValue(hasher.reset(), value);
    items.set(path, hasher.lanes[0]);
  };
  visit('game.state', engine.state.root, 0);
  engine.hasher.itemize(items);
  return items;
}

/** The items of `after` that differ from `before`; one that has gone is `undefined`. */
function changes(before: Items, after: Items): [string, number | undefined][] {
  return [...new Set([...after.keys(), ...before.keys()])]
    .filter((key) => before.get(key) !== after.get(key))
    .map((key) => [key, after.get(key)]);
}

/**
 * Runs a game, rewinds it and runs it again, comparing the state after every system. It catches `Math.random`,
 * real clocks, and variables kept in closures in place of `game.state`.
 */
export function verifyGame<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  options: VerifyOptions<NoInfer<Params>> = {},
): Verdict {
  const call = 'verifyGame';
  checkDefinition(call, definition);
  const { seed, params, replay, onProgress } = check.options(call, options, [
    'ticks',
    'seed',
    'params',
    'replay',
    'onProgress',
  ]);
  if (replay !== undefined && (seed !== undefined || params !== undefined))
    fail('invalid-value', call, 'a replay has its own seed and params. Leave those options out.');
  const recording = replay === undefined ? undefined : parseReplay(replay, definition.name);
  const ticks = check.integer(call, 'ticks', options.ticks ?? recording?.ticks ?? 600, 0);
  const start = (): Engine =>
    launch(
      recording
        ? engineFor(definition, recording)
        : new Engine(definition, toConditions(call, definition, { seed, params })),
      DEFAULT_BUDGET,
    );

  const hasher = new Hasher();
  const expected = itemize(start(), hasher);
  const engine = start();
  const { schedule } = engine;
  let verdict: Verdict | undefined;
  const compare = (system: string, actual: Items): void => {
    const [first] = changes(expected, actual);
    if (first) verdict ??= { ok: false, tick: schedule.tick, system, field: first[0] };
  };
  const runAll = (pass: number, after: (system: string, items: Items) => void): void => {
    schedule.watcher = {
      after: (system) => void (PURE.has(system) || after(system, itemize(engine, hasher))),
    };
    while (schedule.tick < ticks && !verdict && engine.loop.state !== 'finished') {
      schedule.runTick();
      onProgress?.((pass + schedule.tick / ticks) / 2);
    }
    schedule.watcher = undefined;
  };

  let last = itemize(engine, hasher);
  compare('setup', last);
  const steps: [system: string, changed: ReturnType<typeof changes>][] = [];
  runAll(0, (system, items) => steps.push([system, changes(last, (last = items))]));
  if (verdict) return verdict;

  let step = 0;
  try {
    engine.history.seek(0);
    runAll(1, (system, items) => {
      const [name, changed = []] = steps[step++] ?? [];
      if (name !== system)
        verdict ??= { ok: false, tick: schedule.tick, system, field: 'the list of systems' };
      for (const [key, hash] of changed)
        void (hash === undefined ? expected.delete(key) : expected.set(key, hash));
      compare(system, items);
    });
  } catch (error) {
    // It did not throw the first time.
    if (!(error instanceof EscapementError) || error.system === undefined) throw error;
    verdict ??= {
      ok: false,
      tick: schedule.tick,
      system: error.system,
      field: `an error (${error.message})`,
    };
  }
  return verdict ?? { ok: true, tick: null, system: null, field: null };
}
