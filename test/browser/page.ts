// What the tests use inside the page. Vitest would rewrite an import() in a function that it hands to the browser.
import * as escapement from 'escapement';
import { mount } from 'escapement/browser';
import { attachDevtools } from 'escapement/devtools';
import { ui } from 'escapement/ui';
import { DEMOS } from '../../scripts/demos.js';
import { seeded } from '../support/seeded.js';
import * as shapes from '../support/shapes.js';

const GAMES = import.meta.glob('../../games/*/game.ts', { import: 'default' });
const stage = document.getElementById('stage');
const assets = {
  images: {
    dot: '/games/shapes/weave.png',
    gear: '/games/shapes/gear.png',
    sheet: { url: '/games/platformer/sheet.png', frameWidth: 16, frameHeight: 16, pixelated: true },
  },
};

/** The canvas's pixels, drawn now. */
function pixelsOf(view) {
  const { width, height } = view.canvas;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  view.render();
  context.drawImage(view.canvas, 0, 0);
  return context.getImageData(0, 0, width, height);
}

Object.assign(window, escapement, shapes, {
  mount,
  attachDevtools,
  ui,
  loadLab: async () => ({ ...(await import('escapement/lab')), ...(await import('./lab-game.js')) }),
  loadTiles: () => import('escapement/tiles'),
  loadNet: () => import('escapement/net'),
  DEMOS,
  seeded,
  stage,
  pixelsOf,
  loadGame: (name) => GAMES[`../../games/${name}/game.ts`](),
  loadFirstGame: async () => (await import('./first-game.js')).default,
  /** Mounts a game as `window.view`. */
  show: async (setup, options, more) =>
    (window.view = await mount({ name: 'test', assets, setup, ...more }, stage, {
      seed: 1,
      capacity: 8192,
      ...options,
    })),
  pixelAt: (x, y) => [
    ...pixelsOf(window.view)
      .data.slice((y * window.view.canvas.width + x) * 4)
      .slice(0, 4),
  ],
  async loseAndRestoreContext(view) {
    const switcher = view.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    for (const [action, event] of [
      ['loseContext', 'webglcontextlost'],
      ['restoreContext', 'webglcontextrestored'],
    ]) {
      await new Promise((resolve) => (view.canvas.addEventListener(event, resolve), switcher[action]()));
      await window.passFrames(2);
    }
  },
  passFrames: async (count) => {
    for (let i = 0; i < count; i++) await new Promise(requestAnimationFrame);
  },
});
