import { Collider, loadGame, Solid, Velocity } from 'escapement';
import { Body, Joint, physics } from 'escapement/physics';
import { tiles } from 'escapement/tiles';
import { edit, Loose, spawn } from './physics-chaos.js';

const LEGEND = {
  '#': { color: 'gray', solid: true },
  '-': { color: 'peru', oneWay: true },
  '/': { color: 'gray', points: [0, 32, 32, 0, 32, 32] },
};
/** It lies under where `spawn` puts bodies, and across the line between two patches. */
const MAP = { x: -96, y: 440, tileWidth: 32, legend: LEGEND };
const ROWS = ['            --   -  ', '           /      /#', '          ##########'];
const JOINTS = ['revolute', 'prismatic', 'fixed', 'rope', 'spring'];

function editJoints(game, api) {
  const { random } = game;
  const joints = [...game.world.query(Joint).ids].map((id) => game.entity(id));
  if (joints.length > 1 && random.int(0, 1) === 0) {
    const joint = random.pick(joints);
    return random.pick([
      () => joint.remove(),
      () => joint.set(Joint, { collide: !joint.get(Joint).collide }),
      () => joint.set(Joint, { motorSpeed: random.int(-200, 200), length: random.int(10, 90) }),
      () => joint.set(Joint, { min: -random.int(0, 40), max: random.int(0, 400) }),
    ])();
  }
  const free = game.shapes(Loose, Body).filter(({ parent }) => !parent);
  const [a, b] = [random.pick([null, ...free]), random.pick([null, ...free])];
  try {
    if (a !== b) api.joint(random.pick(JOINTS), a, b);
  } catch (error) {
    if (!error.message.includes('under a pushed scene')) throw error;
  }
}

function editLayer(game, layer) {
  const { random } = game;
  const { shape } = layer;
  const dig = () => layer.set(random.int(10, 19), random.int(0, 2), random.int(0, 3));
  const solid = (values) => shape.with(Solid, { type: 'static' }).set(Solid, values);
  random.pick([
    dig,
    dig,
    dig,
    () => shape.move(random.int(-6, 6), random.int(-3, 3)),
    () => (shape.angle = random.pick([0, 0, 2, -2])),
    () => (shape.scaleX = random.pick([1, 1, 1.1])),
    () => shape.with(Body, { type: random.pick(['static', 'kinematic']), friction: random.int(0, 2) / 2 }),
    () => shape.has(Body) && shape.set(Velocity, { x: random.int(-30, 30) }),
    () => shape.has(Body) && shape.set(Body, { sensor: random.int(0, 3) === 0 }),
    () => shape.without(Body),
    () => shape.without(Body),
    () => solid({ oneWay: random.int(0, 1) === 0, type: random.pick(['static', 'kinematic', 'dynamic']) }),
    () => solid({ restitution: random.int(0, 2) / 2 }),
    () => shape.set(Collider, { mask: random.pick([1, 2 ** 32 - 1, 2 ** 32 - 1]) }),
    () => shape.parent || game.add.group({ scaleY: random.pick([1, 1.02]) }).add(shape),
  ])();
}

/** A game that edits bodies, their joints and the tiles that they lie on, and changes scene. */
export const terrainChaos = await loadGame({
  name: 'terrain-chaos',
  capacity: 256,
  plugins: [tiles(), physics()],
  state: { felt: 0, begun: 0, depth: 0 },
  setup(game) {
    const { random, scenes, state } = game;
    const api = game.use(physics());
    scenes.add('play', () => {
      const map = game.use(tiles()).create({ ...MAP, rows: ROWS });
      const [layer] = map.layers;
      for (let i = 0; i < 8; i++) spawn(game);
      const act = () =>
        random.pick([
          () => edit(game, api),
          () => edit(game, api),
          () => editJoints(game, api),
          () => layer.shape.alive && editLayer(game, layer),
          () => random.int(0, 150) === 0 && layer.shape.alive && map.remove(),
        ])();
      for (const side of ['before', 'after'])
        game.system(`${side} ${state.depth}`, () => void (random.int(0, 2) === 0 && act()), {
          [side]: 'physics',
        });
      game.onCollision(Loose, Collider, {
        begin() {
          state.begun++;
          if (random.int(0, 5) === 0) act();
        },
        stay: (_, __, { impulse = 0, depth, normal }) => void (state.felt += impulse + depth + normal.x),
      });
      game.system(`scenes ${state.depth}`, () => {
        const roll = random.int(0, 150);
        if (roll === 0) {
          scenes.go('play');
          state.depth = 0;
        } else if (roll === 1 && state.depth < 2) {
          scenes.push('play');
          state.depth++;
        } else if (roll < 8 && state.depth > 0) {
          scenes.pop();
          state.depth--;
        }
      });
    });
    scenes.go('play');
  },
});
