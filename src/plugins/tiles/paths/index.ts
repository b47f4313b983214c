export { pathGrid } from './path-grid.js';

export type { FlowField } from './flow.js';
export type { CostGrid } from './grid-terrain.js';
export type { PathGrid, PathOptions } from './path-grid.js';
