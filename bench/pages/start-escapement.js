import { mount } from '../../dist/browser/index.js';

/** Mounts a game whose frames are driven by the caller, with the same interpolation as in play. */
export async function startEscapement(container, definition) {
  const view = await mount(definition, container, { renderer: 'webgl2', autoStart: false });
  window.requestAnimationFrame = () => 0;
  view.game.loop.start();
  view.game.loop.advance(8);
  return {
    gl: view.canvas.getContext('webgl2'),
    frame: () => (view.game.loop.advance(1000 / 60), view.render()),
  };
}
