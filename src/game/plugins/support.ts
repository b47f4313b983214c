// All that the core has of plugins. The rest comes with each plugin, so that a game that has none does not bundle it.
import * as check from '../../errors/check.js';
import { fail, show } from '../../errors/error.js';
import type { PluginRecord } from '../../history/replay/recording.js';
import type { StatePart } from '../../history/state/state.js';
import type { Stage } from '../../shapes/stage.js';
import type { Engine } from '../engine.js';
import type { Game } from '../game.js';
import type { DebugBrush, PanelView, Plugin } from './plugin.js';

export const SUPPORT = Symbol('support');

export type Read = (
  url: string,
) => Uint8Array | ArrayBuffer | string | Promise<Uint8Array | ArrayBuffer | string>;

export interface WithPlugins {
  readonly plugins?: readonly Plugin[];
  readonly params?: object;
}

/** What plugins are joined to. */
export interface Sockets {
  readonly game: Game;
  readonly stage: Stage;
  readonly state: StatePart;
  readonly engine: Engine;
}

/** A plugin's tab in the devtools. */
export interface Panel {
  readonly title: string;
  attach(element: never, view: PanelView): () => void;
}

/** A plugin's overlay in the devtools. */
export interface DebugDrawing {
  readonly title: string;
  draw(brush: DebugBrush): void;
}

/** The plugins of one game. */
export interface GamePlugins {
  /** For replays. */
  readonly records: readonly PluginRecord[];
  readonly installed: readonly {
    readonly name: string;
    inspect(): unknown;
    readonly overlays: readonly ((element: never) => () => void)[];
    readonly panels: readonly Panel[];
    readonly drawings: readonly DebugDrawing[];
  }[];
  install(sockets: Sockets): void;
  use(name: string): unknown;
  /** Returns whether there was anything to free. */
  free(): boolean;
  /** Throws once that has been freed. */
  requireAlive(): void;
}

export interface Support {
  load<Definition extends WithPlugins>(definition: Definition, read: Read | undefined): Promise<Definition>;
  create(definition: WithPlugins): GamePlugins;
}

export const supportOf = ({ plugins }: WithPlugins): Support | undefined => plugins?.[0]?.[SUPPORT as never];

export function checkPlugins(call: string, plugins: readonly Plugin[]): void {
  if (!Array.isArray(plugins)) check.expected(call, 'plugins', 'an array', plugins);
  plugins.forEach((plugin, i) => {
    if (typeof plugin === 'function')
      fail('invalid-value', call, `plugins[${i}] is a function. Call it, as in \`plugins: [wind()]\`.`);
    if (!plugin?.[SUPPORT as never])
      check.expected(call, `plugins[${i}]`, 'what definePlugin returned, in this copy of the engine', plugin);
    if (plugins.findIndex(({ name }) => name === plugin.name) < i)
      fail('duplicate-name', call, `the plugin ${show(plugin.name)} is in plugins twice. Keep one.`);
  });
}

export const failMissing = (name: string): never =>
  fail(
    'unknown-name',
    'game.use',
    `this game has no plugin ${show(name)}. Add it to the definition's plugins.`,
  );
