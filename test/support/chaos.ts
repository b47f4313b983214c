// A game that does a few random things with every part of the engine in each tick.
import {
  Collider,
  Drag,
  Emitter,
  EscapementError,
  Gravity,
  Solid,
  Spin,
  Transform,
  Velocity,
} from 'escapement';
import { addRandomShape, distort, KINDS } from './shapes.js';

/** What a random deed may rightly be refused with. */
const REFUSALS = ['cycle', 'in-use', 'dead-handle', 'invalid-state'];

export function chaos(game) {
  const { random, state, mesh, camera, add } = game;
  Object.assign(state, { shapes: [], timers: [], heard: 0 });
  const place = () => [random.float(0, 800), random.float(0, 600)];
  const any = (type) =>
    random.pick([...state.shapes.filter((shape) => !type || shape.type === type), state.shapes[0]]);
  const hear = (value) => (state.heard = (state.heard * 31 + Math.round(value * 100)) % 1e9);
  const point = () =>
    mesh.findOrCreatePoint(random.int(-3, 3) * 60, random.int(-3, 3) * 60, random.int(-1, 1) * 60);
  const element = () => random.pick([point(), ...mesh.lines, ...mesh.faces]);
  function spawn(kind = random.pick(KINDS)) {
    const [x, y] = place();
    const shape = addRandomShape(game, random, kind, {
      x,
      y,
      size: random.float(10, 150),
      fill: random.color(),
    });
    state.shapes.push(distort(shape, random).with(Collider, { swept: random.bool(0.2) }));
  }
  const deeds = [
    () => state.shapes.length < 40 && spawn(),
    () => state.shapes.length < 40 && spawn(),
    () => state.shapes.push(add.pen({ x: 400, y: 300, speed: 0.8 })),
    () => any('pen').drawLine?.(random.float(-50, 50), random.float(-50, 50)),
    () => any().remove(),
    () => any().moveTo(...place()),
    () => any().teleport(...place()),
    () => distort(any(), random),
    () => any()[random.pick(['sendForward', 'sendBackward', 'sendToFront', 'sendToBack'])](),
    () => (any().visible = random.bool(0.8)),
    () => (any().fixed = random.bool(0.2)),
    () => (any().opacity = random.float(0.3, 1)),
    () => (any().stroke = random.color()),
    () => any('group').add?.(any()),
    () => ((shape) => shape.parent?.detach(shape))(any()),
    () => any('polygon').addEdge?.(random.float(-40, 40), random.float(-40, 40)),
    () => any('line').setEnd?.(...place()),
    () => any().with(Velocity, { x: random.float(-300, 300), y: random.float(-300, 300) }),
    () => any().with(Spin, { rate: random.float(-90, 90) }),
    () => any().with(random.pick([Gravity, Drag, Collider])),
    () => any().with(Solid, { type: random.pick(['static', 'dynamic', 'kinematic']) }),
    () => any().with(Collider, { layer: random.int(1, 3), mask: random.int(1, 3), swept: random.bool() }),
    () => any().with(Emitter, { rate: 20 }),
    () => any().without(random.pick([Velocity, Spin, Gravity, Solid, Collider, Emitter])),
    () => game.seed % 2 && (game.world.columns(Transform)[random.pick(['x', 'angle'])][any().id] += 15),
    () => any('image').play?.([0], { fps: 20 }),
    () =>
      game.tween(
        any(),
        { x: place()[0], angle: random.float(0, 90) },
        { duration: 200, yoyo: random.bool() },
      ),
    () => any().on(random.pick(['pointerenter', 'pointerdown', 'pointerleave']), ({ x }) => hear(x)),
    () => state.timers.push(game.every(random.int(1, 200), ({ count }) => hear(count))),
    () => state.timers.length > 0 && random.pick(state.timers)[random.pick(['stop', 'stop', 'restart'])](),
    () => camera.follow(any(), { lag: 500 }),
    () =>
      random.bool(0.2) &&
      Object.assign(camera.shake(3, 100), { zoom: random.float(0.5, 1), angle: random.int(2) * 20 }),
    () =>
      ((corners) => new Set(corners).size === 3 && mesh.triangle(...corners))([point(), point(), point()]),
    () => element().move(random.int(-1, 1) * 60, 0),
    () => element().on(random.pick(['nodeUpdated', 'parentDeleted']), () => hear(1)),
    () => element().with(Collider),
    () => element().remove(),
    () => game.camera3d.orbit({ yaw: random.float(0, 360), pitch: 20, distance: 600 }),
    () => random.bool(0.05) && game.scenes.go('scene'),
    () => game.scenes.keep(any()),
    () => hear(game.getElementAt(...place(), { deep: random.bool() })?.id ?? 0),
    () => hear(game.raycast(...place(), ...place())?.distance ?? 0),
    () => hear(game.nearest(...place())?.id ?? 0),
    () => hear(game.queryCircle(...place(), 80).length + Number(any().overlaps(any()))),
  ];
  game.onCollision(Collider, Collider, { begin: (a, b, { depth }) => hear(depth), end: (a) => hear(a.id) });
  game.system('chaos', () => {
    for (let i = 0; i < 3; i++) {
      state.shapes = state.shapes.filter((shape) => shape.alive);
      try {
        (state.shapes.length < 8 ? spawn : random.pick(deeds))();
      } catch (error) {
        if (!(error instanceof EscapementError && REFUSALS.includes(error.code))) throw error;
      }
    }
  });
  game.scenes.add('scene', () => {});
  game.scenes.go('scene');
}
