import { createGame, loadGame } from 'escapement';
import { Body, physics } from 'escapement/physics';

const loaded = await loadGame({ name: 'test', capacity: 4096, plugins: [physics()], setup() {} });

/** A definition with physics, ready to run. Its `setup` also gets what the plugin gives. */
export const withPhysics = (setup = () => {}, more = {}) => ({
  ...loaded,
  ...more,
  setup: (game) => setup(game, game.use(physics())),
});

export const physicsGame = (setup, options) => createGame(withPhysics(setup), options);

/** A static floor whose top is at y = 500. */
export const addFloor = (game, values) =>
  game.add.rect({ x: -2000, y: 500, width: 5000, height: 100 }).with(Body, { type: 'static', ...values });
