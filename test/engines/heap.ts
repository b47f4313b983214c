// A scene of rigid bodies: a heap of shapes that is pushed about and renewed, among joints of each type.
import { Collider } from 'escapement';
import { Body, physics } from 'escapement/physics';

const CORNER = [
  [0, 0],
  [40, 0],
  [40, 12],
  [12, 12],
  [12, 40],
  [0, 40],
];

export const heap = {
  name: 'heap',
  state: { contacts: 0, picked: 0, impulse: 0 },
  plugins: [physics()],
  setup(game) {
    const { add, random, state } = game;
    const { impulse, joint, torque } = game.use(physics());
    add.rect({ x: -600, y: 500, width: 2000, height: 60, angle: 2 }).with(Body, { type: 'static' });
    add.rect({ x: 300, y: 380, width: 200, height: 40 }).with(Body, { type: 'static', sensor: true });
    const makers = [
      (place) => add.circle({ ...place, radius: 14 }),
      (place) => add.rect({ ...place, width: 34, height: 20 }),
      (place) => add.polygon({ ...place, points: CORNER }),
    ];
    const drop = (i) =>
      makers[i % 3]({
        x: 250 + (i % 6) * 55,
        y: 400 - Math.floor(i / 6) * 55,
        angle: random.float(0, 90),
      }).with(Body, { friction: random.float(0.1, 1), restitution: random.float(0, 0.6) });
    state.loose = Array.from({ length: 42 }, (_, i) => drop(i));
    const paddle = add.rect({ x: 120, y: 420, width: 110, height: 10 }).with(Body);
    joint('revolute', null, paddle, { motorSpeed: 140 });
    const ram = add.rect({ x: 640, y: 440, width: 30, height: 30 }).with(Body);
    joint('prismatic', null, ram, { axis: { x: -1, y: 0.1 }, min: 0, max: 120, motorSpeed: 60 });
    // Some of these go with the shapes that are removed.
    ['revolute', 'fixed', 'rope', 'spring', 'rope', 'spring'].forEach((type, i) => {
      for (const first of [2 * i, 2 * i + 24]) joint(type, state.loose[first], state.loose[first + 1]);
    });
    game.onCollision(Collider, Collider, {
      begin: (a, b, contact) => (state.contacts++, (state.impulse += contact.impulse)),
    });
    game.system('stir', () => {
      const i = random.int(0, 41);
      impulse(state.loose[i], { x: random.float(-200, 200), y: -300 });
      torque(state.loose[i], 5000);
      if (game.tick % 33 === 0) {
        state.loose[i].remove();
        state.loose[i] = drop(i);
      }
      state.picked += game.getElementAt(random.float(200, 600), 480)?.id ?? 0;
    });
  },
};
