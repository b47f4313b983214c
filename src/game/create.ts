import * as check from '../errors/check.js';
import { GAME_OPTIONS, toBudget, toConditions } from './conditions.js';
import type { GameOptions } from './conditions.js';
import type { GameDefinition } from './definition.js';
import type { Game } from './game.js';
import { createRuntime } from './runtime.js';

/** Makes a game and runs its `setup`. It needs no browser: drive it with `run`, or with `loop.advance`. */
export function createGame<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  options: GameOptions<NoInfer<Params>> = {},
): Game<State, Params, ImageName, SoundName> {
  const call = 'createGame';
  const conditions = toConditions(call, definition, check.options(call, options, GAME_OPTIONS));
  return createRuntime(definition, conditions).start(toBudget(call, options.history)).game as Game<
    State,
    Params,
    ImageName,
    SoundName
  >;
}
