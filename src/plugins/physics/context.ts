import type { Drive, Game, PluginHost } from 'escapement';
import type { Rapier } from './rapier.js';
import type { Space } from './space.js';

/** What the parts of the plugin share. */
export interface Context {
  readonly game: Game;
  readonly host: PluginHost;
  readonly drive: Drive;
  readonly rapier: Rapier;
  /** That of the scene that is running. A restore replaces it, so do not keep it. */
  readonly space: Space;
}
