import { EscapementError, show } from '../../errors/error.js';
import type { Session } from '../session.js';
import { blameTick } from './misfit.js';
import type { PluginRecord, Recording } from './recording.js';

/** A game may have gained plugins since: the checks show whether that matters. */
function changeOfPlugins(
  recorded: readonly PluginRecord[],
  present: readonly PluginRecord[],
): string | undefined {
  for (const { name, files } of recorded) {
    const now = present.find((plugin) => plugin.name === name)?.files;
    if (!now) return `lacks the plugin ${show(name)}, which the recording was made with.`;
    const lacks = (list: PluginRecord['files']) => (file: PluginRecord['files'][0]) =>
      !list.some(({ hash }) => hash === file.hash);
    const changed = now.find(lacks(files)) ?? files.find(lacks(now));
    if (changed)
      return `loads other files than were recorded: ${show(changed.name)}, of the plugin ${show(name)}, has changed.`;
  }
  return undefined;
}

/** Runs a recording, and compares it with its checks. */
export class Playback {
  /** Where it first differed, if it is played `anyway`. */
  partedAt: number | undefined = undefined;
  done = false;

  constructor(
    private readonly session: Session,
    private readonly recording: Recording,
    private readonly anyway: boolean,
  ) {
    const change = changeOfPlugins(recording.plugins, session.pluginRecords);
    if (change) this.report(change, 'Play it with the plugins and files that it was made with.');
  }

  playTo(until: number): void {
    const { schedule, loop } = this.session;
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
      if (!this.anyway || error !== loop.error) throw blameTick(error, this.recording);
      // The loop keeps the error, and the game stands where it was thrown.
      this.part();
      this.done = true;
    }
    if (schedule.tick >= ticks && !this.done) this.compareEnd();
  }

  private compareCheck(): void {
    const { hasher, schedule } = this.session;
    const { version, checks, every } = this.recording;
    const word = (version === 1 ? hasher.hash() : hasher.digest()).lanes[0];
    if ((word & 0xffff) !== checks[schedule.tick / every]) this.part();
  }

  private compareEnd(): void {
    const { hasher, journal } = this.session;
    const { hash, digest } = this.recording;
    this.done = true;
    if (hash === null) return;
    if (journal.cursor < journal.log.length) journal.takeCommands();
    if (hasher.hash().hex() !== hash || (digest !== null && hasher.digest().hex() !== digest)) this.part();
  }

  private part(): void {
    const { tick, inTick } = this.session.schedule;
    const { every } = this.recording;
    if (this.partedAt !== undefined) return;
    const matched = (Math.ceil(tick / every) - 1) * every;
    const where =
      tick === 0 && !inTick
        ? 'tick 0, straight after setup'
        : matched === tick - 1 || inTick
          ? `tick ${tick}`
          : `tick ${tick}; it last matched at tick ${matched}`;
    this.report(
      `first differs from the recording at ${where}.`,
      'The game has changed since it was recorded, or is not reproducible: check it with verifyGame.',
    );
  }

  private report(problem: string, remedy: string): void {
    const { schedule, world } = this.session;
    const tick = (this.partedAt = schedule.tick);
    if (this.anyway)
      return world.warnings.add(
        'replay-mismatch',
        '',
        `The game ${problem} From there on it only follows the recorded input.`,
      );
    throw new EscapementError(
      'replay-mismatch',
      `replay: the game ${problem} ${remedy} To open it all the same, pass \`anyway: true\`.`,
      { tick },
    );
  }
}
