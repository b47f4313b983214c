/**
 * Rooms for online games, in Node.
 * @module escapement/server
 */
export { serve } from './serve.js';
export type { RoomServer, ServeOptions } from './serve.js';
export type { RoomLimits } from '../rooms/limits.js';
