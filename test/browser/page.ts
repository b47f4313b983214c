// What the tests use inside the page. Vitest would rewrite an import() in a function that it hands to the browser.
import * as escapement from 'escapement';
import * as browser from 'escapement/browser';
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

const views = new Set();

async function mount(...args) {
  const view = await browser.mount(...args);
  views.add(view);
  view.signal.addEventListener('abort', () => views.delete(view));
  return view;
}

/** The pixels of the canvas, or of a part of it, drawn now. */
function pixelsOf(view, [x, y, width, height] = [0, 0, view.canvas.width, view.canvas.height]) {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  view.render();
  context.drawImage(view.canvas, -x, -y);
  return context.getImageData(0, 0, width, height);
}

Object.assign(window, escapement, shapes, {
  mount,
  attachDevtools,
  ui,
  loadLab: async () => ({ ...(await import('escapement/lab')), ...(await import('./lab-game.js')) }),
  loadTiles: () => import('escapement/tiles'),
  loadPixelmatch: async () => (await import('pixelmatch')).default,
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
  /** Leaves a page that tests share with nothing to draw. */
  destroyViews: () => views.forEach((view) => view.destroy()),
  pixelAt: (x, y) => [...pixelsOf(window.view, [x, y, 1, 1]).data],
  /** How many of two pictures' bytes differ by more than `tolerance`. */
  bytesApart(a, b, tolerance = 0) {
    let count = 0;
    for (let i = 0; i < a.length; i++) if (!(Math.abs(a[i] - b[i]) <= tolerance)) count++;
    return count;
  },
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
