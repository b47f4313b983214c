import { Collider, defineGame, Transform, Velocity } from 'escapement';
import { lab, live } from 'escapement/lab';

export default defineGame({
  name: 'swarm',
  width: 1200,
  height: 750,
  background: '#0b0e17',
  pauseKey: 'KeyP',
  plugins: [lab()],
  params: {
    ...live({ count: { value: 10000, min: 0, max: 30000, step: 100, label: 'Bodies' } }),
    radius: 2.2,
    speed: 45,
  },
  setup(game) {
    const { world, random, contacts, width, height } = game;
    const { radius, speed } = game.params;
    const { pointer } = game.input;
    const bodies = world.query(Velocity);
    const position = world.columns(Transform);
    const velocity = world.columns(Velocity);
    game.add.rect({ x: 16, y: 16, width: 380, height: 44, corner: 10, fill: '#0b0e17e0', fixed: true });
    const status = game.add.label({ x: 32, y: 45, font: '20px monospace', fill: '#e8ecf4', fixed: true });

    function resize(): void {
      const { count } = game.params;
      for (const id of bodies.ids.subarray(count)) world.despawn(id);
      for (let i = bodies.ids.length; i < count; i++) {
        // Colour records where each body began, so that the mixing shows.
        const x = random.float(0, width);
        game.add
          .circle({ x, y: random.float(0, height), radius, fill: `hsl(${170 + (x / width) * 230} 90% 66%)` })
          .with(Velocity, { x: random.float(-speed, speed), y: random.float(-speed, speed) })
          .with(Collider);
      }
    }

    game.system('stir', () => {
      if (!pointer.down) return;
      const { x, y } = pointer;
      for (const id of bodies.ids) {
        const dx = position.x[id] - x;
        const dy = position.y[id] - y;
        if (dx * dx + dy * dy > 150 * 150) continue;
        velocity.x[id] += (-dy * 3 - velocity.x[id]) * 0.1;
        velocity.y[id] += (dx * 3 - velocity.y[id]) * 0.1;
      }
    });

    game.system('walls', () => {
      const { ids } = bodies;
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        if (velocity.x[id] < 0 ? position.x[id] < radius : position.x[id] > width - radius)
          velocity.x[id] *= -1;
        if (velocity.y[id] < 0 ? position.y[id] < radius : position.y[id] > height - radius)
          velocity.y[id] *= -1;
      }
    });

    function bounce(): void {
      const { a, b, normalX, normalY, count } = contacts;
      for (let i = 0; i < count; i++) {
        // Equal masses swap their speeds along the normal.
        const closing =
          (velocity.x[a[i]] - velocity.x[b[i]]) * normalX[i] +
          (velocity.y[a[i]] - velocity.y[b[i]]) * normalY[i];
        if (closing <= 0) continue;
        velocity.x[a[i]] -= closing * normalX[i];
        velocity.y[a[i]] -= closing * normalY[i];
        velocity.x[b[i]] += closing * normalX[i];
        velocity.y[b[i]] += closing * normalY[i];
      }
      if (game.tick % 15 === 0) status.text = `Bodies: ${game.params.count}   Contacts: ${count}`;
    }

    game.system('bounce', bounce, { after: 'collision' });
    game.use(lab()).onChange('count', resize);
    resize();
  },
});
