import { definePlugin } from 'escapement';
import type { Plugin } from 'escapement';
import { checkOptions, must, whole } from '../rules.js';
import type { Rule } from '../rules.js';
import { checkKeys } from './keyboard.js';
import type { KeyMap } from './keyboard.js';
import { installPlayers } from './players.js';
import type { Multiplayer } from './types.js';

export const NAME = 'multiplayer';
const PLAYERS = whole(1, 16);
const KEYS: Rule = ['a list, with an object for each player', Array.isArray];
const VERSION: Rule = [
  'a string of at most 100 characters',
  (value) => typeof value === 'string' && value.length <= 100,
];

/** Who can play. */
export interface MultiplayerOptions {
  /** How many seats there are. */
  readonly players: number;
  /**
   * Shares one keyboard when there is no server: `keys[i]` maps its codes to those that player i sees, as in
   * `{ KeyW: 'ArrowUp' }`. The rest are player 0's. `{ Pointer: 'Pointer' }` hands over the pointer.
   */
  readonly keys?: readonly (KeyMap | undefined)[];
  /** Only clients that give the same may share a room. Change it when the game's rules change. */
  readonly version?: string;
}

/** Every copy of the engine shares this key, under which the plugin has its options. */
export const OPTIONS = Symbol.for('escapement.multiplayer');

/** The plugin. */
export function multiplayer(options: MultiplayerOptions): Plugin<Multiplayer> {
  const rules = { players: PLAYERS, keys: KEYS, version: VERSION };
  const { players, keys = [], version = '' } = checkOptions(NAME, options, rules);
  must(NAME, 'players', players, PLAYERS);
  const maps = checkKeys(NAME, keys, players);
  const plugin = definePlugin({ name: NAME, install: (game, host) => installPlayers(game, host, maps) });
  return Object.assign(plugin, { [OPTIONS]: { players, version } });
}
