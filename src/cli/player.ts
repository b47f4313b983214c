import { toConditions } from '../game/conditions.js';
import type { GameDefinition } from '../game/definition.js';
import { createRuntime, runtimeFor } from '../game/runtime.js';
import type { Runtime } from '../game/runtime.js';
import { Playback } from '../history/replay/playback.js';
import type { Recording } from '../history/replay/recording.js';

const DEFAULT_TICKS = 600;

interface PlayOptions {
  readonly seed?: number;
  readonly ticks?: number;
  readonly params: object;
  /** Takes the place of the seed and params. */
  readonly recording?: Recording;
  /** Goes on with the recorded input after the game has stopped matching it. */
  readonly anyway?: boolean;
}

/** Takes a game through its recording, if it has one, and on from there, a stretch at a time. */
export class Player {
  readonly runtime: Runtime;
  /** Where it stops, unless the game finishes first. */
  readonly ticks: number;
  readonly playback: Playback | undefined;
  /** How many of the ticks come from the recording. */
  private readonly recorded: number;

  constructor(definition: GameDefinition, { seed, ticks, params, recording, anyway = false }: PlayOptions) {
    this.runtime = recording
      ? runtimeFor(definition, recording)
      : createRuntime(definition, toConditions('escapement', definition, { seed, params }));
    this.runtime.start();
    this.ticks = ticks ?? recording?.ticks ?? DEFAULT_TICKS;
    this.recorded = Math.min(recording?.ticks ?? 0, this.ticks);
    this.playback = recording && new Playback(this.runtime, recording, anyway);
    if (this.recorded === 0) this.playback?.playTo(0);
  }

  get done(): boolean {
    const { schedule, loop } = this.runtime;
    return schedule.tick >= this.ticks || (schedule.tick >= this.recorded && loop.state === 'finished');
  }

  playTo(tick: number): void {
    const { schedule, loop } = this.runtime;
    while (schedule.tick < tick && !this.done) {
      if (schedule.tick < this.recorded) this.playback?.playTo(Math.min(tick, this.recorded));
      else loop.run(Math.min(tick, this.ticks) - schedule.tick);
      // A playback that goes on anyway keeps quiet about an error.
      if (loop.error) throw loop.error;
    }
  }
}
