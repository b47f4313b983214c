import { LATEST_RULES } from '../ecs/rules.js';
import { DEFAULT_CAPACITY, MAX_CAPACITY } from '../ecs/world.js';
import * as check from '../errors/check.js';
import type { Conditions } from '../history/replay/recording.js';
import { DEFAULT_BUDGET } from '../history/timeline.js';
import { freezeData } from '../input/data.js';
import type { SavedValues } from '../input/data.js';
import { checkDefinition, resolveParams } from './definition.js';
import type { GameDefinition } from './definition.js';

/** What may differ between two runs of one game. */
export interface GameOptions<Params extends object = object> {
  /** A whole number. The same seed and the same input give the same game. */
  seed?: number;
  /** Overrides some of the definition's `params`. */
  params?: Partial<Params>;
  /** The most entities alive at once. Default: the definition's, or else 131,072. */
  capacity?: number;
  /** Turns `seek` on. `budget` is in bytes, and defaults to 64 MiB. */
  history?: boolean | { budget?: number };
  /** The values that `game.storage` starts with. */
  saved?: SavedValues;
}

export const GAME_OPTIONS = ['seed', 'params', 'capacity', 'history', 'saved'];

export function toConditions(call: string, definition: GameDefinition, options: GameOptions): Conditions {
  checkDefinition(call, definition);
  return {
    seed: check.integer(call, 'seed', options.seed ?? 0) + 0,
    params: resolveParams(call, definition, options.params ?? {}),
    capacity: check.integer(
      call,
      'capacity',
      options.capacity ?? definition.capacity ?? DEFAULT_CAPACITY,
      1,
      MAX_CAPACITY,
    ),
    saved: freezeData(call, 'saved', check.object(call, 'saved', options.saved ?? {})) as SavedValues,
    imageSizes: {},
    fonts: [],
    estimated: true,
    rules: LATEST_RULES,
  };
}

/** The history budget that the option asks for, or `undefined` for no history. */
export function toBudget(call: string, history: GameOptions['history'] = false): number | undefined {
  if (typeof history === 'boolean') return history ? DEFAULT_BUDGET : undefined;
  return check.nonNegative(
    call,
    'history.budget',
    check.options(call, history, ['budget']).budget ?? DEFAULT_BUDGET,
  );
}
