import { defineGame } from 'escapement';
import { lab, live } from 'escapement/lab';

// Rows of a pattern, with # for a living cell.
const PATTERNS: Record<string, string> = {
  'R-pentomino': '.## ##. .#.',
  acorn: '.#..... ...#... ##..###',
  diehard: '......#. ##...... .#...###',
  glider: '.#. ..# ###',
};
const plugin = lab({ plots: { Population: { series: { population: '#2fbf9b' } } } });

export default defineGame({
  name: 'life',
  background: '#0b1220',
  plugins: [plugin],
  params: live({
    pattern: {
      value: 'soup',
      choices: ['soup', ...Object.keys(PATTERNS), 'empty'],
      label: 'Pattern',
      restart: true,
    },
    density: { value: 0.3, min: 0, max: 1, step: 0.01, label: 'Soup density', restart: true },
    columns: { value: 160, min: 40, max: 1000, step: 20, label: 'Columns', restart: true },
    wrap: { value: true, label: 'Wrap', restart: true },
    period: { value: 3, min: 1, max: 30, step: 1, label: 'Ticks per generation' },
  }),
  state: { generation: 0, last: { x: 0, y: 0 } },
  setup(game) {
    const { cells, record } = game.use(plugin);
    const { pattern, density, columns, wrap } = game.params;
    const { state, input } = game;
    const rows = Math.round((columns * game.height) / game.width);
    const size = { columns, rows, cellSize: game.width / columns };
    // Behind the living cells lies a glow, which fades where they have died.
    const glow = cells({ ...size, type: 'u8', ramp: ['#0b1220', '#1b2a5c', '#1f7a8c'], range: [0, 40] });
    const life = cells({ ...size, wrap, palette: ['transparent', '#c8ffe6'] });
    const { values, next } = life;

    if (pattern === 'soup') values.forEach((_, i) => (values[i] = game.random.float(0, 1) < density ? 1 : 0));
    PATTERNS[pattern]?.split(' ').forEach((line, y) => {
      [...line].forEach((mark, x) => life.set((columns >> 1) + x, (rows >> 1) + y, mark === '#' ? 1 : 0));
    });
    const count = () =>
      record(
        'population',
        values.reduce((sum, alive) => sum + alive, 0),
      );
    count();

    game.system('generation', () => {
      // Time stands still under the pen, so that a pattern can be finished.
      if (input.pointer.down || game.tick % game.params.period !== 0) return;
      for (let row = 0, i = 0; row < rows; row++)
        for (let column = 0; column < columns; column++, i++) {
          const around = life.sumAround(column, row);
          next[i] = around === 3 || (around === 2 && values[i] === 1) ? 1 : 0;
          glow.values[i] = next[i] === 1 ? 40 : Math.max(glow.values[i] - 1, 0);
        }
      life.commit();
      state.generation++;
      count();
    });

    game.system('pen', () => {
      const { x, y, down, pressed } = input.pointer;
      const from = pressed ? { x, y } : state.last;
      if (!down && !pressed) return;
      for (let step = 0; step <= columns; step++) {
        const along = step / columns;
        const cell = life.cellAt(from.x + (x - from.x) * along, from.y + (y - from.y) * along);
        if (cell) values[cell.index] = 1;
      }
      state.last = { x, y };
      count();
    });
  },
});
