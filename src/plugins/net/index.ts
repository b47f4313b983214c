/**
 * Several players, at one keyboard or online.
 * @module escapement/net
 */
export { joinRoom } from './join.js';
export { mountRoom } from './page/mount-room.js';
export { multiplayer } from './plugin.js';

export type { JoinOptions, Match, MatchStats } from './session/match.js';
export type { Multiplayer, Player, PlayerScreen } from './types.js';
export type { MountedMatch, MountRoomOptions } from './page/mount-room.js';
export type { MultiplayerOptions } from './plugin.js';
