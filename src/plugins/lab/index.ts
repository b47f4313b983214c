/**
 * A laboratory for simulations: grids of cells, neighbours, live params, series and a page that plots them.
 * @module escapement/lab
 */
export { live } from './live.js';
export { mountLab } from './page/mount-lab.js';
export { lab } from './plugin.js';

export type { Lab } from './api.js';
export type { Cell, Cells, Neighborhood } from './cells/cells.js';
export type { CellArrays, CellsOptions } from './cells/options.js';
export type { LiveParam, LiveValue } from './live.js';
export type { Nearby, Neighbors, NeighborsOptions } from './neighbors/api.js';
export type { MountLabOptions } from './page/mount-lab.js';
export type { PlotOptions } from './plots.js';
export type { LabOptions } from './plugin.js';
export type { Series } from './series.js';
