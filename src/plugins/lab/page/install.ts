import type { PluginHost } from 'escapement';

/** Where the tab's element keeps its bench, which outlives a game so that it can show the runs before. */
const BENCH = Symbol.for('escapement.lab.bench');

/** Gives the devtools a tab, whose code is fetched when they open. */
export function installPanel(host: PluginHost): void {
  host.panel('Lab', (element: HTMLElement & { [BENCH]?: { update?(): void } }, view) => {
    if (!element[BENCH]) {
      element[BENCH] = {};
      import('./page.js')
        .then(({ fillPanel }) => void (element[BENCH] = fillPanel(element, view)))
        .catch((error: unknown) => void (element.textContent = `The plots did not load. ${String(error)}`));
    }
    return () => element[BENCH]?.update?.();
  });
}
