import { Acceleration, Collider, defineComponent, Drag, Gravity, Spin, Velocity } from 'escapement';
import { Body } from 'escapement/physics';
import { addFloor } from './physics.js';

export const Loose = defineComponent('Loose');

const TYPES = ['dynamic', 'dynamic', 'dynamic', 'kinematic', 'static'];
const BITS = [1, 1, 1, 3, 2 ** 15, 2 ** 31, 2 ** 32 - 1];

export function spawn(game) {
  const { random, add } = game;
  const at = { x: random.int(300, 500), y: random.int(380, 490), angle: random.pick([0, 0, 30]) };
  const shape = random.pick([
    () => add.circle({ ...at, radius: random.int(5, 20) }),
    () => add.rect({ ...at, width: random.int(10, 50), height: 20 }),
    () => add.polygon({ ...at, points: [0, 0, 20, 20, 40, 0, 40, 40, 0, 40] }),
  ])();
  return shape.with(Loose).with(Body, { type: random.pick(TYPES), asleep: random.int(0, 9) === 0 });
}

/** Makes one change at random, of any kind that a game can make. */
export function edit(game, physics) {
  const { random } = game;
  const shapes = game.shapes(Loose);
  if (shapes.length < 10) return void spawn(game);
  const shape = random.pick(shapes);
  const some = (size) => random.int(-size, size);
  const flag = () => random.int(0, 2) === 0;
  const toggle = (component, values) =>
    shape.has(component) ? shape.without(component) : shape.with(component, values);
  // What has no size can keep a Body, but not get one.
  const isFlat = shape.scaleX === 0 || shape.parent?.scaleX === 0;
  if (!shape.has(Body)) return void (isFlat ? shape.remove() : shape.with(Body));
  const mass = physics.massOf(shape);
  random.pick([
    () => shape.remove(),
    () => (shape.remove(), spawn(game)),
    () => shapes.length < 20 && spawn(game),
    () => shape.without(Body),
    () => isFlat || shape.without(Body).with(Body, { restitution: 0.5 }),
    () => shape.move(some(10), some(10)),
    () => shape.teleport(400 + some(100), 450 + some(40)),
    () => (shape.angle += some(40)),
    () => (shape.scaleX = random.pick([1, 1, 0.5, 2, -1, 0])) && (shape.scaleY = shape.scaleX),
    () => shape.set(Body, { type: random.pick(TYPES) }),
    () => shape.set(Body, { density: random.int(1, 9), mass: random.pick([0, 500]) }),
    () => shape.set(Body, { friction: random.int(0, 4) / 4, restitution: random.int(0, 4) / 4 }),
    () => shape.set(Body, { damping: random.int(0, 3), angularDamping: random.int(0, 3) }),
    () =>
      shape.set(Body, {
        [random.pick(['fixedRotation', 'sensor', 'continuous', 'canSleep', 'asleep'])]: flag(),
      }),
    () => shape.set(Body, { asleep: true }),
    () => shape.set(Velocity, { x: some(200), y: some(200) }),
    () => shape.set(Spin, { rate: some(300) }),
    () => shape.set(Collider, { layer: random.pick(BITS), mask: random.pick(BITS), swept: flag() }),
    () => physics.force(shape, { x: some(900) * mass, y: 0 }, { x: 400, y: 450 }),
    () => physics.impulse(shape, { x: 0, y: some(200) * mass }, { x: shape.x, y: shape.y }),
    () => physics.torque(shape, some(9000) * mass),
    () => physics.angularImpulse(shape, some(900) * mass),
    () => toggle(Gravity, { scale: some(2) }),
    () => toggle(Drag, { rate: 2 }),
    () => toggle(Acceleration, { x: some(300) }),
    () => (game.gravity = { x: some(100), y: random.pick([0, 980, 980]) }),
    () => game.scenes.keep(shape),
    () => {
      const group = game.add.group({ x: some(20), angle: some(5) }).with(Loose);
      if (!shape.parent) group.add(shape);
      if (flag()) group.with(Body);
    },
  ])();
}

/** A game that edits its bodies before the step, after it, in handlers and on messages, and changes scene. */
export function chaos(game, physics) {
  const { random, scenes } = game;
  const sometimes = () => random.int(0, 2) === 0 && edit(game, physics);
  Object.assign(game.state, { begun: 0, ended: 0, felt: 0, depth: 0 });
  const enter = () => {
    addFloor(game);
    game.add.rect({ x: 380, y: 440, width: 40, height: 40 }).with(Collider);
    for (let i = 0; i < 8; i++) spawn(game);
    game.system(`early ${game.state.depth}`, sometimes, { before: 'physics' });
    game.system(`late ${game.state.depth}`, sometimes, { after: 'physics' });
    game.onMessage('edit', () => edit(game, physics));
    game.onCollision(Loose, Collider, {
      begin(_, __, { impulse, depth, normal }) {
        game.state.begun++;
        game.state.felt += impulse + depth + normal.x;
        if (random.int(0, 5) === 0) edit(game, physics);
      },
      stay: (_, __, { impulse }) => void (game.state.felt += impulse),
      end: () => void game.state.ended++,
    });
    game.system(`scenes ${game.state.depth}`, () => {
      if (game.input.pressed('Space')) edit(game, physics);
      const roll = random.int(0, 120);
      if (roll === 0) {
        scenes.go('play');
        game.state.depth = 0;
      } else if (roll === 1 && game.state.depth < 2) {
        scenes.push('play');
        game.state.depth++;
      } else if (roll < 6 && game.state.depth > 0) {
        scenes.pop();
        game.state.depth--;
      }
    });
  };
  scenes.add('play', enter);
  scenes.go('play');
}
