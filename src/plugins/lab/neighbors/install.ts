import type { Game, PluginHost } from 'escapement';

/** Makes a search for neighbours. */
export type MakeNeighbors = (options: object) => object;

export const installNeighbors: (game: Game, host: PluginHost) => MakeNeighbors = () => (options) => options;
