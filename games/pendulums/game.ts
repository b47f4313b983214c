import { Collider, defineGame, Emitter, vec2 } from 'escapement';
import type { Shape } from 'escapement';
import { lab, live } from 'escapement/lab';
import { Body, physics } from 'escapement/physics';

/** The pivot is at 0, 0, where the 32 bits in which bodies are placed are finest. */
const PIVOT = { x: 0, y: 0 };
const ARM = 130;

export default defineGame({
  name: 'pendulums',
  width: 720,
  height: 600,
  background: '#0d1020',
  plugins: [physics(), lab({ plots: { 'How far apart': { series: { parting: '#ff7eb6' }, log: true } } })],
  params: live({
    gravity: { value: 400, min: 0, max: 1000, step: 10, label: 'Gravity' },
    damping: { value: 0, min: 0, max: 1, step: 0.01, label: 'Air resistance' },
    trails: { value: true, label: 'Trails' },
    angle: { value: 130, min: 0, max: 180, step: 1, label: 'Lift, in degrees', restart: true },
    hair: { value: 0.01, choices: [0, 0.001, 0.01, 0.1, 1], label: 'Hair, in degrees', restart: true },
    count: { value: 7, min: 2, max: 24, step: 1, label: 'Pendulums', restart: true },
  }),
  setup(game) {
    const { add, params } = game;
    const { joint } = game.use(physics());
    const { record } = game.use(lab());
    Object.assign(game.camera, PIVOT);

    add.circle({ radius: 2 * ARM + 20, gradient: { type: 'radial', colors: ['#222a52', '#131730'] } });
    for (let angle = 0; angle < 360; angle += 5)
      add.circle({ ...vec2.polar(2 * ARM + 20, angle), radius: angle % 30 ? 1.2 : 3, fill: '#5a66a8' });
    const hub = add.circle({ radius: 7, fill: '#e8ecf4', zIndex: 1 }).with(Body, { type: 'static' });

    /** Hangs a rod with a bob from another body. A mask of 0 lets it pass through everything. */
    function hang(from: Shape, angle: number, color: string): Shape {
      const bob = add
        .group({ ...vec2.add(from, vec2.polar(ARM, angle - 90)), angle })
        .add(add.rect({ x: -1.5, y: -ARM, width: 3, height: ARM, fill: color, opacity: 0.8 }))
        .add(add.circle({ radius: 11, fill: color }))
        .with(Body, { canSleep: false })
        .set(Collider, { mask: 0 });
      joint('revolute', from, bob, { x: from.x, y: from.y });
      return bob;
    }

    const pendulums = Array.from({ length: params.count }, (_, i) => {
      const color = `hsl(${330 - (i * 290) / params.count}, 90%, 66%)`;
      const angle = params.angle + i * params.hair;
      const elbow = hang(hub, angle, color);
      const tip = hang(elbow, angle, color).with(Emitter, { color, speed: 0, size: 6, life: 2000 });
      return { elbow, tip };
    });

    game.system('swing', () => {
      game.gravity = { x: 0, y: params.gravity };
      for (const { elbow, tip } of pendulums) {
        elbow.set(Body, { damping: params.damping });
        tip.set(Body, { damping: params.damping }).set(Emitter, { rate: params.trails ? 60 : 0 });
      }
      // The elbows count too, since two tips may cross by chance.
      const [a, b] = pendulums;
      record('parting', vec2.distance(a.elbow, b.elbow) + vec2.distance(a.tip, b.tip));
    });
  },
});
