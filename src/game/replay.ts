import * as check from '../errors/check.js';
import { EscapementError } from '../errors/error.js';
import type { FileContents } from '../math/text.js';
import type { MeasureText } from '../shapes/text-metrics.js';
import { launch, toBudget, toConditions } from './create.js';
import type { GameOptions } from './create.js';
import { checkDefinition } from './definition.js';
import type { GameDefinition } from './definition.js';
import { Engine } from './engine.js';
import type { Game } from './game.js';
import type { Recording } from './recording.js';
import { parseReplay } from './replay-reader.js';

/** A game before `setup`, with the recording as its future. Params that the game no longer has are left out. */
export function engineFor(definition: GameDefinition, recording: Recording, measure?: MeasureText): Engine {
  const { seed, capacity, saved, imageSizes, fonts } = recording;
  const params = Object.fromEntries(
    Object.entries(recording.params).filter(([key]) => Object.hasOwn(definition.params ?? {}, key)),
  );
  const engine = new Engine(
    definition,
    { ...toConditions('replay', definition, { seed, capacity, saved, params }), imageSizes, fonts },
    measure,
  );
  engine.journal.log = [...recording.log];
  engine.history.latest = recording.ticks;
  return engine;
}

/** Runs a recording on to tick `until`, and throws at the first check that fails. */
export function playChecked(engine: Engine, recording: Recording, until = recording.ticks): void {
  const { schedule, history, loop } = engine;
  const { every, checks, ticks, hash } = recording;
  const mismatch = (): never => {
    const { tick } = schedule;
    const matched = (Math.ceil(tick / every) - 1) * every;
    const where =
      tick === 0
        ? 'tick 0, straight after setup'
        : matched === tick - 1
          ? `tick ${tick}`
          : `tick ${tick}; it last matched at tick ${matched}`;
    const remedy =
      'The game has changed since it was recorded, or is not reproducible: check it with verifyGame.';
    throw new EscapementError(
      'replay-mismatch',
      `replay: the game first differs from the recording at ${where}. ${remedy}`,
      { tick },
    );
  };
  while (schedule.tick < until) {
    if (schedule.tick % every === 0 && history.checks.take() !== checks[schedule.tick / every]) mismatch();
    // The recorded run went on from here, whatever the game had asked of its loop.
    loop.rewound();
    loop.run(1);
  }
  if (schedule.tick < ticks || hash === null) return;
  if (engine.journal.cursor < engine.journal.log.length) engine.journal.takeCommands();
  if (engine.game.hash() !== hash) mismatch();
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
  options: Pick<GameOptions, 'history'> = {},
): Game<State, Params, ImageName, SoundName> {
  const call = 'playReplay';
  checkDefinition(call, definition);
  const budget = toBudget(call, check.options(call, options, ['history']).history);
  const recording = parseReplay(contents, definition.name);
  const engine = launch(engineFor(definition, recording), budget);
  playChecked(engine, recording);
  return engine.game as Game<State, Params, ImageName, SoundName>;
}
