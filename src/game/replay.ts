import * as check from '../errors/check.js';
import { EscapementError } from '../errors/error.js';
import { parseReplay } from '../history/replay/reader.js';
import type { Recording } from '../history/replay/recording.js';
import type { FileContents } from '../math/text.js';
import type { MeasureText } from '../shapes/text-metrics.js';
import { launch, toBudget, toConditions } from './create.js';
import type { GameOptions } from './create.js';
import { checkDefinition } from './definition.js';
import type { GameDefinition } from './definition.js';
import { Engine } from './engine.js';
import type { Game } from './game.js';

/** A game before `setup`, with the recording as its future. Params that the game no longer has are left out. */
export function engineFor(definition: GameDefinition, recording: Recording, measure?: MeasureText): Engine {
  const { seed, capacity, saved, imageSizes, fonts, estimated, rules, log } = recording;
  const params = Object.fromEntries(
    Object.entries(recording.params).filter(([key]) => Object.hasOwn(definition.params ?? {}, key)),
  );
  const engine = new Engine(
    definition,
    {
      ...toConditions('replay', definition, { seed, capacity, saved, params }),
      imageSizes,
      fonts,
      estimated,
      rules,
    },
    measure,
  );
  engine.journal.log = log.cut(log.length);
  engine.schedule.latest = recording.ticks;
  return engine;
}

/** Runs a recording, and compares it with its checks. */
export class Playback {
  /** Where it first differed, if it is played `anyway`. */
  partedAt: number | undefined = undefined;
  done = false;

  constructor(
    private readonly engine: Engine,
    private readonly recording: Recording,
    private readonly anyway: boolean,
  ) {}

  playTo(until: number): void {
    const { schedule, loop } = this.engine;
    const { every, ticks } = this.recording;
    try {
      while (schedule.tick < until && !this.done) {
        if (schedule.tick % every === 0) this.compareCheck();
        // The recorded run went on from here, whatever the game had asked of its loop.
        loop.rewound();
        // Ticks are run in stretches, each of which ends early if the game finishes.
        loop.run(Math.min(every - (schedule.tick % every), until - schedule.tick));
      }
    } catch (error) {
      if (!this.anyway || error !== loop.error) throw error;
      // The loop keeps the error, and the game stands where it was thrown.
      this.part();
      this.done = true;
    }
    if (schedule.tick >= ticks && !this.done) this.compareEnd();
  }

  private compareCheck(): void {
    const { hasher, schedule } = this.engine;
    const { version, checks, every } = this.recording;
    const word = (version === 1 ? hasher.hash() : hasher.digest()).lanes[0];
    if ((word & 0xffff) !== checks[schedule.tick / every]) this.part();
  }

  private compareEnd(): void {
    const { hasher, journal } = this.engine;
    const { hash, digest } = this.recording;
    this.done = true;
    if (hash === null) return;
    if (journal.cursor < journal.log.length) journal.takeCommands();
    if (hasher.hash().hex() !== hash || (digest !== null && hasher.digest().hex() !== digest)) this.part();
  }

  private part(): void {
    const { schedule, world } = this.engine;
    const { tick, inTick } = schedule;
    const { every } = this.recording;
    if (this.partedAt !== undefined) return;
    this.partedAt = tick;
    const matched = (Math.ceil(tick / every) - 1) * every;
    const where =
      tick === 0 && !inTick
        ? 'tick 0, straight after setup'
        : matched === tick - 1 || inTick
          ? `tick ${tick}`
          : `tick ${tick}; it last matched at tick ${matched}`;
    const problem = `first differs from the recording at ${where}.`;
    if (this.anyway)
      return world.warnings.add(
        'replay-mismatch',
        '',
        `The game ${problem} From there on it only follows the recorded input.`,
      );
    const remedy =
      'The game has changed since it was recorded, or is not reproducible: check it with verifyGame. To open it all the same, pass `anyway: true`.';
    throw new EscapementError('replay-mismatch', `replay: the game ${problem} ${remedy}`, { tick });
  }
}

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
  const engine = launch(engineFor(definition, recording), budget);
  new Playback(engine, recording, anyway).playTo(recording.ticks);
  return engine.game as Game<State, Params, ImageName, SoundName>;
}
