import { definePlugin } from 'escapement';
import type { Plugin } from 'escapement';
import { checkOptions, must, whole } from '../rules.js';
import type { Rule } from '../rules.js';
import { installPlayers } from './players.js';
import type { Multiplayer } from './players.js';

export const NAME = 'multiplayer';
const PLAYERS = whole(1, 16);
const VERSION: Rule = [
  'a string of at most 100 characters',
  (value) => typeof value === 'string' && value.length <= 100,
];

/** Who can play. */
export interface MultiplayerOptions {
  /** How many seats there are. */
  readonly players: number;
  /** Only clients that give the same may share a room. Change it when the game's rules change. */
  readonly version?: string;
}

/** Every copy of the engine shares this key, under which the plugin has its options. */
export const OPTIONS = Symbol.for('escapement.multiplayer');

/** The plugin. */
export function multiplayer(options: MultiplayerOptions): Plugin<Multiplayer> {
  const { players, version = '' } = checkOptions(NAME, options, { players: PLAYERS, version: VERSION });
  must(NAME, 'players', players, PLAYERS);
  const plugin = definePlugin({ name: NAME, install: (game, host) => installPlayers(game, host, players) });
  return Object.assign(plugin, { [OPTIONS]: { players, version } });
}
