import type { WorldHasher } from '../ecs/world-hash.js';
import type { World } from '../ecs/world.js';
import type { Loop } from '../loop/loop.js';
import type { Schedule } from '../loop/schedule.js';
import type { History } from './history.js';
import type { Journal } from './journal.js';
import type { PluginRecord, Recording } from './replay/recording.js';
import type { StatePart } from './state/state.js';

/** One run of a game, as whatever plays, compares or records it sees it. */
export interface Session {
  readonly world: World;
  readonly schedule: Schedule;
  readonly loop: Loop;
  readonly journal: Journal;
  readonly hasher: WorldHasher;
  readonly state: StatePart;
  readonly history: History;
  readonly pluginRecords: readonly PluginRecord[];
  /** Installs its plugins and runs `setup`, with history if there is a `budget`. */
  start(budget?: number): this;
  /** The run up to the present. */
  record(): Recording;
  /** Frees what its plugins hold. */
  dispose(): void;
}
