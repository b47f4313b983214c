export type { SolidOptions } from './solids.js';
