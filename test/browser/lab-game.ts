import { lab, live } from 'escapement/lab';

/** A count that rises by `pace` in each tick, and throws at a pace of 9. */
export const counter = (factor = 1) => ({
  name: 'counter',
  plugins: [lab()],
  params: live({
    pace: { value: 1, min: 0, max: 9, step: 1 },
    from: { value: 0, choices: [0, 100, -1], restart: true },
    lit: { value: false, label: '<b>lit</b>' },
  }),
  state: { count: 0 },
  setup(game) {
    if (game.params.from < 0) throw new Error('No debts.');
    game.state.count = game.params.from;
    game.system('count', () => {
      if (game.params.pace === 9) throw new Error('Too fast.');
      game.use(lab()).record('=count', (game.state.count += factor * game.params.pace));
    });
  },
});
