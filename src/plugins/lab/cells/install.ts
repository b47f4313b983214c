import type { Game, PluginHost } from 'escapement';

/** Makes a grid of cells. */
export type MakeCells = (options: object) => object;

export const installCells: (game: Game, host: PluginHost) => MakeCells = () => (options) => options;
