// A scene that uses rotation, collision, projection and every `math` function. It touches no web API.
import { Collider, createGame, Gravity, loadGame, math, playReplay, Solid, Spin, Velocity } from 'escapement';
import { addRandomShape, KINDS } from '../support/shapes.js';
import { everyday } from './everyday.js';
import { heap } from './heap.js';
import { loadLevel } from './level.js';
import { pond } from './pond.js';

const definition = {
  name: 'engines',
  state: { results: {}, contacts: 0, picked: 0, depth: 0 },
  assets: { images: { dot: 'dot.png' } },
  setup(game) {
    const { random, state, mesh } = game;
    for (let i = 0; i < 88; i++) {
      addRandomShape(game, random, KINDS[i % KINDS.length], {
        x: random.float(0, 800),
        y: random.float(0, 600),
        size: 60,
      })
        .with(Velocity, { x: random.float(-90, 90), y: random.float(-90, 90) })
        .with(Spin, { rate: random.float(-200, 200) })
        .with(Collider, { swept: i % 5 === 0 });
    }
    game.add.rect({ y: 500, width: 800, height: 40, angle: 3 }).with(Solid, { type: 'static' });
    for (let i = 0; i < 8; i++)
      game.add
        .circle({ x: 400 + i, y: i * 40, radius: 15 })
        .with(Solid, { restitution: 0.6 })
        .with(Gravity);
    const face = mesh
      .triangle(mesh.point(-90, 0, 20), mesh.point(90, 10, -40), mesh.point(0, 120, 0))
      .with(Collider);
    game.tween(game.camera, { zoom: 2, angle: 33 }, { ease: 'elasticInOut', duration: 3000 });
    game.onCollision(Collider, Collider, {
      begin: (a, b, { depth, normal }) => (state.contacts++, (state.depth += depth * normal.x)),
    });
    game.system('mix', () => {
      face.rotate(1.7, { axis: [1, 2, 3] });
      game.camera3d.orbit({ yaw: game.tick * 1.3, pitch: 20, distance: 400 });
      state.picked += game.getElementAt(random.float(0, 800), random.float(0, 600))?.id ?? 0;
      // Each result stays in the state, so that no sum can round a difference away.
      for (const name of [
        'sin',
        'cos',
        'tan',
        'asin',
        'acos',
        'atan',
        'atan2',
        'exp',
        'log',
        'pow',
        'hypot',
        'sinDeg',
        'cosDeg',
        'atan2Deg',
      ]) {
        const size = name === 'asin' || name === 'acos' ? 1 : random.pick([1, 30, 1e9]);
        for (let i = 0; i < 20; i++)
          (state.results[name] ??= []).push(math[name](random.float(0, size), random.float(-9, 9)));
      }
      state.results.projected = game.camera3d.project(face.x, face.y, face.z);
    });
  },
};

/** The scene with a pile on a rough outline. Rules 1 keep the scene that they were released with. */
const piled = {
  ...definition,
  setup(game) {
    definition.setup(game);
    const floor = Array.from({ length: 200 }, (_, i) => [900 + i, 400 + game.random.float(0, 3)]);
    game.add
      .polygon({ points: [[900, 0], ...floor, [1099, 0], [1110, 450], [890, 450]] })
      .with(Solid, { type: 'static' });
    for (let i = 0; i < 30; i++) {
      const place = { x: 930 + (i % 5) * 31 + i / 7, y: i * 10 };
      (i % 3 ? game.add.circle({ ...place, radius: 12 }) : game.add.rect({ ...place, width: 18, height: 18 }))
        .with(Solid, { mass: 1 + (i % 4) * 10 })
        .with(Gravity);
    }
  },
};

function play(scene, rules) {
  const options = { seed: 1, capacity: 256, history: true };
  // A game gets older rules only from a replay, here one of no ticks.
  const empty = { ...JSON.parse(createGame(scene, options).exportReplay()), rules, hash: null, digest: null };
  const game = playReplay(scene, JSON.stringify(empty), { history: true });
  game.run(240);
  const [hash, replay] = [game.hash(), game.exportReplay()];
  game.seek(100);
  game.run(140);
  const bytes = Uint8Array.from(replay, (character) => character.charCodeAt(0));
  return {
    hashes: [hash, game.hash(), playReplay(scene, bytes).hash()],
    busy: game.state.contacts > 200 && game.state.picked > 0,
  };
}

globalThis.outcome = Promise.all([loadLevel(), loadGame(heap)]).then(([level, bodies]) =>
  JSON.stringify([
    play(definition, 1),
    play(piled, 2),
    play(everyday, 2),
    play(level, 2),
    play(pond, 2),
    play(bodies, 2),
    play(everyday, 3),
    play(level, 3),
  ]),
);
