import { System } from 'check2d';
import Flatbush from 'flatbush';
import { agree, amount, blank, costs, race, seeded } from '../measure.js';

/** Circles of radius 4 to 10, one per 1,600 square units. */
function scene(count) {
  const random = seeded(1);
  const side = Math.sqrt(count * 1600);
  const place = () => ({ x: random() * side, y: random() * side });
  const circles = Array.from({ length: count }, () => ({ ...place(), radius: 4 + random() * 6 }));
  const game = blank();
  return {
    game,
    circles,
    shapes: circles.map((circle) => game.add.circle(circle)),
    probes: Array.from({ length: count }, place),
  };
}

const inside = (circle, radius, x, y) => (circle.x - x) ** 2 + (circle.y - y) ** 2 <= radius ** 2;

{
  const { game, circles, probes } = scene(10_000);
  const index = new Flatbush(circles.length);
  for (const { x, y, radius } of circles) index.add(x - radius, y - radius, x + radius, y + radius);
  index.finish();
  function ours() {
    let sum = 0;
    for (const { x, y } of probes) sum += game.getElementAt(x, y)?.id ?? 0;
    return sum;
  }
  function flatbush() {
    let sum = 0;
    for (const { x, y } of probes) {
      let front = -1;
      for (const i of index.search(x, y, x, y))
        if (i > front && inside(circles[i], circles[i].radius, x, y)) front = i;
      sum += front + 1;
    }
    return sum;
  }
  agree('picks', ours(), flatbush());
  const ms = race({ ours, flatbush }, { rounds: 31 });
  costs('10,000 picks among 10,000', ms.ours, 'flatbush', ms.flatbush, 1);
}

function moveAndPick(count) {
  const { game, shapes, probes } = scene(count);
  game.system('move and pick', () => {
    const step = game.tick & 1 ? -9 : 9;
    for (let i = 0; i < count; i++) {
      shapes[i].move(step, step);
      game.getElementAt(probes[i].x, probes[i].y);
    }
  });
  return () => game.run(1);
}

{
  const { circles, probes } = scene(10_000);
  const system = new System();
  const bodies = circles.map(({ x, y, radius }) => system.createCircle({ x, y }, radius));
  let step = 9;
  function check2d() {
    bodies.forEach((body, i) => {
      const { x, y } = probes[i];
      body.setPosition(body.x + step, body.y + step);
      system.search({ minX: x, minY: y, maxX: x, maxY: y }).find((other) => inside(other, other.r, x, y));
    });
    step = -step;
  }
  const ms = race({ ours: moveAndPick(10_000), check2d, large: moveAndPick(100_000) });
  costs('Move and pick, 10,000 times', ms.ours, 'check2d', ms.check2d, 1);
  costs('Move and pick, 100,000 times', ms.large, '10,000 times', ms.ours, 20);
}

function reorder(count) {
  const { game, shapes } = scene(count);
  return () => {
    for (let n = 0; n < 5000; n++) {
      const i = (n * 7) % 1000;
      shapes[i].sendToFront().sendBackward().sendToBack().sendForward().remove();
      shapes[i] = game.add.circle({ x: n, y: i, radius: 5 });
    }
  };
}
const order = race({ small: reorder(1000), large: reorder(100_000) });
costs('Reorder, remove and add 5,000, among 100,000', order.large, 'among 1,000', order.small, 2);

const game = blank();
function memoryAfter(polygons) {
  for (let made = 0; made < polygons; made += 1000) {
    const batch = Array.from({ length: 1000 }, () =>
      game.add.polygon({
        points: Array.from({ length: 2 * game.random.int(3, 40) }, () => game.random.float(0, 50)),
      }),
    );
    game.getElementAt(1, 1);
    game.run(1);
    for (const polygon of batch) polygon.remove();
  }
  globalThis.gc();
  globalThis.gc();
  return game.engine.stage.data.vertices.data.byteLength + process.memoryUsage().heapUsed;
}
const before = memoryAfter(50_000);
amount(
  'Growth of heap and pool over a million polygons',
  Math.max(memoryAfter(1_000_000) - before, 0) / 2 ** 20,
  'MiB',
  1,
);
