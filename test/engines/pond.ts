// A scene of the laboratory: cells that diffuse, neighbours on a torus, a live param and series.
import { math, Transform, Velocity } from 'escapement';
import { lab, live } from 'escapement/lab';

export const pond = {
  name: 'pond',
  width: 200,
  height: 200,
  state: { contacts: 0, picked: 0 },
  plugins: [lab()],
  params: live({ reach: { value: 20, min: 0, max: 60 } }),
  setup(game) {
    const { random, params, state, world } = game;
    const { cells, neighbors, record, set } = game.use(lab());
    const scent = cells({
      columns: 20,
      rows: 20,
      cellSize: 10,
      ramp: ['black', 'white'],
      type: 'f32',
      wrap: true,
    });
    for (let i = 0; i < 40; i++)
      game.add.circle({ x: random.float(0, 200), y: random.float(0, 200), radius: 2 }).with(Velocity);
    const [fish, { x, y }, velocity] = [
      world.query(Velocity),
      world.columns(Transform),
      world.columns(Velocity),
    ];
    const around = neighbors(fish, { wrap: true });
    game.every(500, () => set('reach', random.float(10, 60)));
    game.system('swim', () => {
      around.each(fish, params.reach, (id, { count, dx, dy, distance }) => {
        for (let i = 0; i < count; i++) {
          velocity.x[id] += dx[i] * math.sin(distance[i]) * 0.1;
          velocity.y[id] += dy[i] * math.cos(distance[i]) * 0.1;
        }
        const cell = scent.cellAt(x[id], y[id]);
        if (cell) scent.values[cell.index] += 1 / (count + 3);
        state.contacts += count;
        state.picked += cell ? 1 : 0;
      });
      scent.diffuse(0.3);
      record('middle', scent.get(10, 10));
    });
  },
};
