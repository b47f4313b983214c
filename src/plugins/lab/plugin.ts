import { definePlugin } from 'escapement';
import type { Game, Plugin, PluginHost } from 'escapement';
import { checkOptions, OBJECT } from '../rules.js';
import type { Lab } from './api.js';
import { installCells } from './cells/install.js';
import { LiveParams } from './live-params.js';
import { installNeighbors } from './neighbors/install.js';
import { installPanel } from './page/install.js';
import { plotsOf, toPlots } from './plots.js';
import type { Plot, PlotOptions } from './plots.js';
import { Recorder } from './recorder.js';

/** How the laboratory shows a game. */
export interface LabOptions {
  /** Plots of several series, by title. Any other series gets one to itself. */
  readonly plots?: Readonly<Record<string, PlotOptions>>;
}

function install(game: Game, host: PluginHost, plots: readonly Plot[]): Lab {
  const params = new LiveParams(game, host);
  const recorder = new Recorder(game, host);
  const api: Lab = {
    cells: installCells(game, host),
    neighbors: installNeighbors(game, host),
    record: (name, value) => recorder.record(name, value),
    series: (name) => recorder.series(name),
    names: () => recorder.names,
    set: (name, value) => params.set(name, value),
    onChange: (name, listener) => params.onChange(name, listener),
    declarations: params.declarations,
    plots: (names = recorder.names) => plotsOf(plots, names),
  };
  host.inspect(() => ({
    params: Object.fromEntries(params.declarations.map(({ name }) => [name, Reflect.get(game.params, name)])),
    series: Object.fromEntries(recorder.names.map((name) => [name, recorder.series(name).last])),
  }));
  installPanel(host);
  return api;
}

/** The plugin. */
export function lab(options: LabOptions = {}): Plugin<Lab> {
  const plots = toPlots(checkOptions('lab', options, { plots: OBJECT }).plots ?? {});
  return definePlugin({ name: 'lab', install: (game, host) => install(game, host, plots) });
}
