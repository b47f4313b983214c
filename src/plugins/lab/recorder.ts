import { EscapementError } from 'escapement';
import type { Game, PluginHost } from 'escapement';
import { FINITE, must } from '../rules.js';
import type { Rule } from '../rules.js';
import { Track } from './series.js';
import type { Series } from './series.js';

const MAX_SERIES = 256;
/** What a snapshot of one series takes. */
const TRACK_BYTES = 80;

export const SERIES_NAME: Rule = [
  'a string of 1 to 200 characters',
  (name: unknown): boolean => typeof name === 'string' && name.length > 0 && name.length <= 200,
];

/** A game's series. */
export class Recorder {
  private tracks = new Map<string, Track>();
  /** The tick that the game is at, or will be at when the tick under way has ended. */
  private now = 0;

  constructor(game: Game, host: PluginHost) {
    game.system('lab:clock', () => void (this.now = game.tick + 1), { before: 'input' });
    host.keep({
      save: () => ({ now: this.now, tracks: [...this.tracks.values()].map((track) => track.copy()) }),
      load: ({ now, tracks }) => {
        this.now = now;
        this.tracks = new Map(tracks.map((track) => [track.name, track.copy()]));
      },
      hash: (hasher) => {
        for (const { name, length, sum, lastTick, last = 0 } of this.tracks.values())
          hasher.text(name).number(length).number(sum).number(lastTick).number(last);
      },
      bytes: () => this.tracks.size * TRACK_BYTES,
    });
  }

  get names(): string[] {
    return [...this.tracks.keys()];
  }

  record(name: string, value: number): void {
    const track = this.tracks.get(name);
    if (!track) must('lab.record', 'the name', name, SERIES_NAME);
    if (!Number.isFinite(value)) must('lab.record', `the value of ${JSON.stringify(name)}`, value, FINITE);
    // Adding zero makes -0 into 0, as a file would.
    (track ?? this.add(name)).record(this.now, value + 0);
  }

  series(name: string): Series {
    return (this.tracks.get(name) ?? new Track(must('lab.series', 'the name', name, SERIES_NAME))).copy();
  }

  private add(name: string): Track {
    if (this.tracks.size === MAX_SERIES)
      throw new EscapementError(
        'limit',
        `lab.record: ${JSON.stringify(name)} would pass the limit of ${MAX_SERIES} series. Record totals, and not one series for each agent.`,
      );
    const track = new Track(name);
    this.tracks.set(name, track);
    return track;
  }
}
