import type { Game, PluginHost } from 'escapement';
import type { Lab } from '../api.js';

export const installPanel: (game: Game, host: PluginHost, lab: Lab) => void = () => undefined;
