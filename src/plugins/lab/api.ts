import type { MakeCells } from './cells/install.js';
import type { Declaration, LiveValue } from './live.js';
import type { MakeNeighbors } from './neighbors/install.js';
import type { Plot } from './plots.js';
import type { Series } from './series.js';

/** What `game.use(lab())` gives. */
export interface Lab {
  /** Makes a grid of cells. */
  readonly cells: MakeCells;
  /** Makes a search for the entities near a place. */
  readonly neighbors: MakeNeighbors;
  /** Adds a value to a series. A second in the same tick replaces the first. */
  readonly record: (name: string, value: number) => void;
  /** What has been recorded under a name, up to this tick. */
  readonly series: (name: string) => Series;
  /** The names of the series, in the order in which they began. */
  readonly names: () => string[];
  /** Changes a live param in the next tick. From outside the game, that is recorded like input. */
  readonly set: (name: string, value: LiveValue) => void;
  /** Gives `listener` a live param's new value, when that has changed. Returns the function that stops it. */
  readonly onChange: <Value extends LiveValue = LiveValue>(
    name: string,
    listener: (value: Value) => void,
  ) => () => void;
  /** @internal */
  readonly declarations: readonly Declaration[];
  /** @internal */
  readonly plots: (names?: readonly string[]) => Plot[];
}
