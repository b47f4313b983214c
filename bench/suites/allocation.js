// Growth of the heap over ticks in which nothing is spawned or removed, once the code is optimised.
import { Collider, defineComponent, Gravity, Solid, Spin, Transform, Velocity } from '../../dist/index.js';
import { amount, blank } from '../measure.js';

const Tag = defineComponent('Tag');

const SCENES = {
  'columns and a query'(game) {
    for (let i = 0; i < 1000; i++) game.world.add(game.world.spawn(), Transform);
    const { x } = game.world.columns(Transform);
    const query = game.world.query(Transform);
    game.system('move', () => {
      const { ids } = query;
      for (let i = 0; i < ids.length; i++) x[ids[i]] += 0.5;
    });
  },
  'handles and picking'(game) {
    for (let i = 0; i < 1000; i++) game.add.circle({ x: i * 3, y: i % 100, radius: 4 }).with(Tag);
    game.system('move', () => {
      const shapes = game.shapes(Tag);
      for (let i = 0; i < shapes.length; i++) shapes[i].move(game.tick & 1 ? 1 : -1, 0);
      game.getElementAt(300, 0);
    });
  },
  'motion and contacts'(game) {
    for (let i = 0; i < 1000; i++) {
      const place = { x: game.random.float(0, 800), y: game.random.float(0, 600) };
      const shape =
        i % 2
          ? game.add.circle({ ...place, radius: 6 })
          : game.add.rect({ ...place, width: 12, height: 8 }).with(Spin, { rate: 40 });
      shape.with(Velocity, { x: 10.5, y: 3 }).with(Collider);
    }
  },
  'resting solids'(game) {
    game.add.rect({ y: 100, width: 20000, height: 10 }).with(Solid, { type: 'static' });
    for (let i = 0; i < 1000; i++)
      game.add
        .rect({ x: i * 20, y: 90, width: 10, height: 10 })
        .with(Solid)
        .with(Gravity);
  },
};

for (const [name, setup] of Object.entries(SCENES)) {
  const game = blank({}, setup);
  game.run(8000);
  const samples = Array.from({ length: 10 }, () => {
    globalThis.gc();
    game.run(100);
    const before = process.memoryUsage().heapUsed;
    game.run(1000);
    return (process.memoryUsage().heapUsed - before) / 1000;
  });
  // What a tick allocates shows in every sample, whereas the compiler's own garbage does not. One object is at least 16 bytes.
  amount(`1,000 entities: ${name}`, Math.min(...samples), 'bytes a tick', 15);
}
