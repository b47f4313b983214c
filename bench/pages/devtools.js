import { mount } from '../../dist/browser/index.js';
import { attachDevtools } from '../../dist/devtools/index.js';
import swarm from '../../games/swarm/game.ts';

/** The milliseconds that the main thread spends on a frame of one tick, with and without the panel's own share. */
window.measure = async ({ tab }) => {
  const view = await mount(swarm, document.querySelector('div'), { seed: 1 });
  view.game.loop.maxCatchUp = 1;
  attachDevtools(view, { dock: 'right', folded: false });
  const panel = document.querySelector('escapement-devtools').shadowRoot;
  [...panel.querySelectorAll('[role=tab]')].find((each) => each.textContent === tab).click();
  const totals = { frames: 0, game: 0, panel: 0 };
  const [listener] = view.host.listeners;
  const { beforeFrame, afterFrame } = listener;
  const { history } = view.host.runtime;
  const { leaving } = history;
  let began = 0;
  const charge = (run) => {
    const start = performance.now();
    run();
    const ms = performance.now() - start;
    totals.panel += ms;
    began += ms;
  };
  history.leaving = () => charge(() => leaving.call(history));
  listener.beforeFrame = () => ((began = performance.now()), charge(beforeFrame));
  listener.afterFrame = () => {
    // Reading a size forces the style and layout that the panel has caused.
    charge(() => (afterFrame(), panel.firstChild.offsetHeight));
    totals.game += performance.now() - began;
    totals.frames++;
  };
  await new Promise((resolve) => setTimeout(resolve, 3000));
  Object.assign(totals, { frames: 0, game: 0, panel: 0 });
  const start = performance.now();
  await new Promise((resolve) => setTimeout(resolve, 8000));
  return {
    panel: totals.panel / totals.frames,
    game: totals.game / totals.frames,
    frame: (performance.now() - start) / totals.frames,
  };
};
