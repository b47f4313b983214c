/**
 * Several players, at one keyboard or online.
 * @module escapement/net
 */
export { joinRoom } from './join.js';
export { multiplayer } from './plugin.js';

export type { JoinOptions, Match, MatchStats } from './session/match.js';
export type { Multiplayer, Player, PlayerScreen } from './types.js';
export type { MultiplayerOptions } from './plugin.js';
