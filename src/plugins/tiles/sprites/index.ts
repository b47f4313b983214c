export type { SpriteOptions, Sprites } from './sprites.js';
