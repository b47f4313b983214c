import { defineComponent, defineGame, math, Transform, Velocity } from 'escapement';
import type { Polygon } from 'escapement';
import { lab, live } from 'escapement/lab';

/** Where it will head next, as a unit vector, and which of the colours it has. */
const Boid = defineComponent('Boid', { x: 'f64', y: 'f64', hue: { type: 'i8', default: -1 } });
const HUES = Array.from({ length: 24 }, (_, i) => `hsl(${190 + 14 * Math.min(i, 24 - i)} 90% 68%)`);
const DART = [7, 0, -5, 4, -2.5, 0, -5, -4];
const SPEED = 110;

export default defineGame({
  name: 'flock',
  width: 1200,
  height: 750,
  background: '#0b1020',
  plugins: [lab({ plots: { 'Flying as one': { series: { order: '#c77dff' } } } })],
  params: live({
    count: { value: 800, min: 0, max: 20000, step: 50, label: 'Boids', restart: true },
    vision: { value: 36, min: 0, max: 100, label: 'Vision' },
    alignment: { value: 0.2, min: 0, max: 1, label: 'Alignment' },
    cohesion: { value: 0.1, min: 0, max: 1, label: 'Cohesion' },
    separation: { value: 0.25, min: 0, max: 1, label: 'Separation' },
    noise: { value: 0.08, min: 0, max: 1, label: 'Noise' },
  }),
  setup(game) {
    const { world, random, width, height } = game;
    const { neighbors, record } = game.use(lab());
    const boids = world.query(Boid);
    const near = neighbors(boids, { wrap: true });
    const place = world.columns(Transform);
    const velocity = world.columns(Velocity);
    const next = world.columns(Boid);

    for (let i = 0; i < game.params.count; i++) {
      const angle = random.float(-180, 180);
      game.add
        .polygon({
          x: random.float(0, width),
          y: random.float(0, height),
          angle,
          points: DART,
          fill: HUES[0],
        })
        .with(Velocity, { x: SPEED * math.cosDeg(angle), y: SPEED * math.sinDeg(angle) })
        .with(Boid);
    }

    game.system('steer', () => {
      const { vision, alignment, cohesion, separation, noise } = game.params;
      near.each(boids, vision, (id, { count, ids, dx, dy, distance }) => {
        let x = velocity.x[id] / SPEED + noise * random.float(-1, 1);
        let y = velocity.y[id] / SPEED + noise * random.float(-1, 1);
        const match = alignment / SPEED / count;
        const gather = cohesion / vision / count;
        for (let i = 0; i < count; i++) {
          // A neighbour attracts from afar, and repels from within half of the vision.
          const pull = gather - separation * Math.max(0, 1 / distance[i] - 2 / vision);
          if (distance[i] === 0) continue;
          x += match * velocity.x[ids[i]] + pull * dx[i];
          y += match * velocity.y[ids[i]] + pull * dy[i];
        }
        const length = Math.sqrt(x * x + y * y) || 1;
        next.x[id] = x / length;
        next.y[id] = y / length;
      });
    });

    // All decide before any turns, so that their order does not matter.
    game.system('turn', () => {
      const { ids } = boids;
      let [sumX, sumY] = [0, 0];
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        sumX += velocity.x[id] = SPEED * next.x[id];
        sumY += velocity.y[id] = SPEED * next.y[id];
        const [x, y] = [place.x[id], place.y[id]];
        if (x < 0 || x > width || y < 0 || y > height)
          game.entity<Polygon>(id).teleport((x + width) % width, (y + height) % height);
        place.angle[id] = math.atan2Deg(next.y[id], next.x[id]);
        const hue = Math.floor((place.angle[id] + 180) / 15) % HUES.length;
        if (hue !== next.hue[id]) game.entity<Polygon>(id).fill = HUES[(next.hue[id] = hue)];
      }
      // 1 when all fly the same way, and near 0 when they fly at random.
      record('order', math.hypot(sumX, sumY) / SPEED / (ids.length || 1));
    });
  },
});
