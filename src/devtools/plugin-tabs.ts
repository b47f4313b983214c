import type { View } from '../browser/mount.js';
import type { PanelView } from '../game/plugins/plugin.js';
import type { Runtime } from '../game/runtime.js';
import { h } from './dom.js';
import type { Tab } from './tabs.js';

/** Keeps a tab for each panel of the game's plugins. Returns the function to call after each frame. */
export function createPluginTabs(view: View, signal: AbortSignal, show: (tabs: Tab[]) => void): () => void {
  let runtime: Runtime | undefined;
  let tabs = new Map<string, Tab>();
  let updates: (() => void)[] = [];

  const given: PanelView = {
    get game() {
      return view.game;
    },
    signal,
    seek: (tick) => view.seek(tick),
    restart: (options) => view.restart(options),
  };

  function attach({ insides }: Runtime): void {
    const before = tabs;
    tabs = new Map();
    updates = insides.plugins.flatMap(({ name, panels }) =>
      panels.map((panel, index) => {
        const key = JSON.stringify([name, index, panel.title]);
        const tab: Tab = before.get(key) ?? [panel.title, { element: h('div'), update: () => undefined }];
        tabs.set(key, tab);
        return panel.attach(tab[1].element as never, given);
      }),
    );
    if (String([...tabs.keys()]) !== String([...before.keys()])) show([...tabs.values()]);
  }

  return () => {
    if (runtime !== view.host.runtime) attach((runtime = view.host.runtime));
    for (const update of updates) update();
  };
}
