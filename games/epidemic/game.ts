import { defineComponent, defineGame, math, Transform, Velocity } from 'escapement';
import type { Shape } from 'escapement';
import { lab, live } from 'escapement/lab';

const [Well, Ill] = [defineComponent('Well'), defineComponent('Ill')];
const COLORS = { susceptible: '#5b8fd9', infected: '#ff5d5d', recovered: '#58c99b' };
const TICKS_PER_DAY = 12;
const REACH = 22;

export default defineGame({
  name: 'epidemic',
  width: 960,
  height: 600,
  background: '#0f1420',
  capacity: 20_000,
  plugins: [lab({ plots: { People: { series: COLORS } } })],
  params: live({
    r0: { value: 3, min: 0, max: 8, step: 0.1, label: 'R0: contacts while ill' },
    days: { value: 6, min: 1, max: 20, step: 1, label: 'Days of illness' },
    travel: { value: 0.01, min: 0, max: 1, step: 0.01, label: 'Share of far contacts' },
    masks: { value: false, label: 'Masks halve the risk' },
    people: { value: 4000, min: 100, max: 20_000, step: 100, label: 'People', restart: true },
    cases: { value: 10, min: 1, max: 100, step: 1, label: 'First cases', restart: true },
  }),
  setup(game) {
    const { world, random, params, width, height } = game;
    const { neighbors, record } = game.use(lab());
    const everyone = world.query(Velocity);
    const [well, ill] = [world.query(Well), world.query(Ill)];
    const around = neighbors(everyone, { wrap: true });
    const { x, y } = world.columns(Transform);

    function infect(id: number): void {
      if (!well.has(id)) return;
      const person = game.entity<Shape>(id).without(Well).with(Ill);
      Object.assign(person, { fill: COLORS.infected, scaleX: 1.7, scaleY: 1.7 });
    }

    function count(): void {
      record('susceptible', well.ids.length);
      record('infected', ill.ids.length);
      record('recovered', everyone.ids.length - well.ids.length - ill.ids.length);
    }

    for (let i = 0; i < params.people; i++) {
      const heading = random.float(0, 360);
      game.add
        .circle({
          x: random.float(0, width),
          y: random.float(0, height),
          radius: 2.4,
          fill: COLORS.susceptible,
        })
        .with(Velocity, { x: 14 * math.cosDeg(heading), y: 14 * math.sinDeg(heading) })
        .with(Well);
    }
    everyone.ids.slice(0, params.cases).forEach(infect);
    count();

    // An illness lasts `ticks` on average, and so makes R0 contacts. With `travel` at 1, people are well mixed.
    game.system('spread', () => {
      const ticks = params.days * TICKS_PER_DAY;
      const risk = (params.masks ? 0.5 : 1) * (params.r0 / ticks);
      for (const person of game.shapes(Ill)) {
        if (random.bool(risk)) {
          if (random.bool(params.travel)) infect(random.pick(everyone.ids));
          else around.of(person.id, REACH, ({ ids, count }) => count > 0 && infect(random.pick(ids)));
        }
        if (random.bool(1 / ticks))
          Object.assign(person.without(Ill), { fill: COLORS.recovered, scaleX: 1, scaleY: 1 });
      }
      count();
    });

    game.system('wrap', () => {
      for (const id of everyone.ids) {
        x[id] = (x[id] + width) % width;
        y[id] = (y[id] + height) % height;
      }
    });
  },
});
