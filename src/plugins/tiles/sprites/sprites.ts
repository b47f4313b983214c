import type { Game, PluginHost } from 'escapement';
import type { SpriteSource } from './read.js';

/** The part of the plugin that shows sprites. */
export type Sprites = object;

export const installSprites = (
  game: Game,
  host: PluginHost,
  sprites: ReadonlyMap<string, SpriteSource>,
): Sprites => ({ game, host, sprites });
