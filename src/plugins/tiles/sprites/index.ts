export type { Sprites } from './sprites.js';
