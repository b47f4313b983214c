import * as check from '../errors/check.js';
import { Playback } from '../history/replay/playback.js';
import { parseReplay } from '../history/replay/reader.js';
import type { FileContents } from '../math/text.js';
import { toBudget } from './conditions.js';
import type { GameOptions } from './conditions.js';
import { checkDefinition } from './definition.js';
import type { GameDefinition } from './definition.js';
import type { Game } from './game.js';
import { runtimeFor } from './runtime.js';

/** How to play a replay. */
export interface ReplayOptions extends Pick<GameOptions, 'history'> {
  /** Plays on where the game differs from the recording or throws, with a `replay-mismatch` warning that has the tick. */
  anyway?: boolean;
}

/** Plays a replay file, given as text or bytes, and returns the game at its last tick. */
export function playReplay<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  contents: FileContents,
  options: ReplayOptions = {},
): Game<State, Params, ImageName, SoundName> {
  const call = 'playReplay';
  checkDefinition(call, definition);
  const { history, anyway = false } = check.options(call, options, ['history', 'anyway']);
  const budget = toBudget(call, history);
  check.boolean(call, 'anyway', anyway);
  const recording = parseReplay(contents, definition.name);
  const runtime = runtimeFor(definition, recording).start(budget);
  try {
    new Playback(runtime, recording, anyway).playTo(recording.ticks);
  } catch (error) {
    runtime.dispose();
    throw error;
  }
  return runtime.game as Game<State, Params, ImageName, SoundName>;
}
