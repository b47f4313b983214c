// A game that uses every plugin at once, at random. A new feature joins it with a row of deeds, in `deeds.ts`.
import { Collider, EscapementError, loadGame } from 'escapement';
import { lab, live } from 'escapement/lab';
import { multiplayer } from 'escapement/net';
import { physics } from 'escapement/physics';
import { tiles } from 'escapement/tiles';
import { ui } from 'escapement/ui';
import { ASSETS } from '../support/index.js';
import { deedsOf, Loose } from './deeds.js';

/** What a random deed may rightly be refused with. */
const REFUSALS = ['cycle', 'in-use', 'dead-handle', 'invalid-state'];

const LEVEL = {
  rows: ['#          #', '#  ---     #', '#       -- #', '#  /#L     #', '############', '############'],
  legend: {
    '#': { color: 'gray', solid: true },
    '-': { color: 'peru', oneWay: true },
    '/': { color: 'gray', points: [0, 32, 32, 0, 32, 32] },
    L: { color: 'gray', points: [0, 32, 32, 0, 32, 32], flipX: true },
  },
  tileWidth: 32,
  x: 208,
  y: 372,
};

const net = multiplayer({ players: 3 });

function enter(game, isPushed) {
  const { random, state, world } = game;
  const strays = isPushed ? [] : game.shapes().filter((shape) => !state.kept.includes(shape));
  if (strays.length > 0) throw new Error(`A ${strays[0].type} has outlived its scene.`);
  const map = game.use(tiles()).create(LEVEL);
  const grid = game
    .use(lab())
    .cells({ columns: 8, rows: 6, cellSize: 20, palette: ['white', 'red', 'blue'] });
  const hear = (value) => void (state.heard = (state.heard * 31 + Math.round(value * 100)) % 1e9);

  /** Does one thing at random. Listeners call it too, so any deed can happen within any other. */
  function act(where) {
    if (state.left-- <= 0) return;
    const feature = random.pick(Object.keys(deeds));
    try {
      random.pick(deeds[feature])();
      for (const key of [feature, where]) state.counts[key] = (state.counts[key] ?? 0) + 1;
    } catch (error) {
      if (!(error instanceof EscapementError && REFUSALS.includes(error.code))) throw error;
    }
  }
  const { spawn, ...deeds } = deedsOf(game, { net, layer: map.layers[0], grid, act, hear });
  const sometimes = (where, chance) => () => void (random.bool(chance) && act(where));

  for (let i = 0; i < 6; i++) spawn();
  const name = `scene ${state.entered++}`;
  game.system(`${name}, early`, () => (game.shapes(Loose).length < 5 ? spawn() : act('system')), {
    before: 'physics',
  });
  game.system(`${name}, late`, sometimes('system', 0.5), { after: 'collision' });
  game.onCollision(Loose, Collider, {
    begin(a, b, { depth, impulse = 0 }) {
      hear(a.id + b.id + depth + impulse / 1000);
      sometimes('contact', 0.3)();
    },
    end: sometimes('contact', 0.1),
  });
  world.onAdd(Loose, sometimes('onAdd', 0.2));
  world.onRemove(Loose, sometimes('onRemove', 0.5));
  game.onMessage('act', () => act('message'));
}

export const randomUser = await loadGame({
  name: 'random-user',
  capacity: 1024,
  assets: ASSETS,
  plugins: [net, ui(), tiles(), physics(), lab()],
  params: live({ pull: { value: 980, min: 0, max: 2000 } }),
  state: { counts: {}, heard: 0, entered: 0, depth: 0, left: 0, kept: [] },
  setup(game) {
    const { state, scenes } = game;
    game.use(lab()).onChange('pull', (y) => (game.gravity = { x: 0, y }));
    // Deeds set each other off, so a tick has only so many.
    game.system('allow', () => void (state.left = 8), { before: 'timers' });
    scenes.add('level', (depth) => enter(game, depth !== undefined));
    scenes.go('level');
  },
});
