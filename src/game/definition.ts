import { MAX_CAPACITY } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import { freezeData, isPlainObject, typeOf } from '../input/data.js';
import { parseColor } from '../math/color.js';
import type { Color } from '../math/color.js';
import { checkAssets } from './assets.js';
import type { Assets } from './assets.js';
import type { Game } from './game.js';
import type { Plugin } from './plugins/plugin.js';
import { checkPlugins } from './plugins/support.js';

/** All that there is to a game. It holds no state of its own, so it can be run any number of times. */
export interface GameDefinition<
  State extends object = object,
  Params extends object = object,
  ImageName extends string = string,
  SoundName extends string = string,
> {
  /** Identifies its replays and, unless it has a `storageKey`, its saved values. */
  name: string;
  /** What a page keeps its saved values under, such as `'ada/snake'`. Other games on the site must not have the same. Default: its name. */
  storageKey?: string;
  /** The size of the stage. Default: 800 by 600. */
  width?: number;
  height?: number;
  /** Ticks a second. Default: 60. */
  tickRate?: number;
  /** Default: white. */
  background?: Color;
  /** The most entities alive at once, unless a run says otherwise. Default: 131,072. */
  capacity?: number;
  /** Read-only settings, which a run may override. */
  params?: Params;
  /** The first value of `game.state`, which each run gets a copy of. */
  state?: State;
  assets?: Assets<ImageName, SoundName>;
  /** Features to add, which are installed in this order before `setup`. */
  plugins?: readonly Plugin[];
  /** A key, such as `'KeyP'`, that stops the loop and starts it again. The game never sees it. */
  pauseKey?: string;
  /** Makes the first shapes, and adds systems and timers. */
  setup(game: Game<State, Params, ImageName, SoundName>): void;
}

export function checkDefinition(call: string, definition: GameDefinition): void {
  check.object(call, 'the definition', definition);
  check.options(call, definition, [
    'name',
    'storageKey',
    'width',
    'height',
    'tickRate',
    'background',
    'capacity',
    'params',
    'state',
    'assets',
    'plugins',
    'pauseKey',
    'setup',
  ]);
  check.nonEmpty(call, 'name', definition.name);
  check.nonEmpty(call, 'storageKey', definition.storageKey ?? definition.name);
  check.synchronous(call, 'setup', definition.setup);
  check.positive(call, 'width', definition.width ?? 1);
  check.positive(call, 'height', definition.height ?? 1);
  check.between(call, 'tickRate', check.positive(call, 'tickRate', definition.tickRate ?? 1), 0, 10000);
  parseColor(call, definition.background ?? 0);
  check.integer(call, 'capacity', definition.capacity ?? 1, 1, MAX_CAPACITY);
  check.nonEmpty(call, 'pauseKey', definition.pauseKey ?? 'none');
  for (const key of ['params', 'state'] as const) {
    if (!isPlainObject(definition[key] ?? {})) check.expected(call, key, 'a plain object', definition[key]);
  }
  checkPlugins(call, definition.plugins ?? []);
  checkAssets(call, definition.assets ?? {});
}

/** Checks a definition, and infers its types. */
export function defineGame<
  State extends object = Record<string, unknown>,
  Params extends object = Record<string, never>,
  ImageName extends string = never,
  SoundName extends string = never,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
): GameDefinition<State, Params, ImageName, SoundName> {
  checkDefinition('defineGame', definition);
  return definition;
}

export function resolveParams(call: string, { params = {} }: GameDefinition, overrides: object): object {
  const merged: Record<string, unknown> = { ...params };
  for (const [key, value] of Object.entries(check.object(call, 'params', overrides))) {
    if (!Object.hasOwn(merged, key))
      fail(
        'unknown-option',
        call,
        `the game has no param ${show(key)}. ${check.useOneOf(Object.keys(merged))}`,
      );
    if (value === undefined) continue;
    if (merged[key] != null && typeOf(value) !== typeOf(merged[key]))
      check.expected(call, `params.${key}`, `of type ${typeOf(merged[key])}, like its default`, value);
    merged[key] = value;
  }
  return freezeData(call, 'params', merged) as object;
}
