/**
 * Rooms for online games, in Node.
 * @module escapement/server
 */
export { serve } from './serve.js';
