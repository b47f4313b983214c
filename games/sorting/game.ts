import { defineGame } from 'escapement';
import type { Animator, AnimatorStep } from 'escapement';
import { lab, live } from 'escapement/lab';

const [RESTING, ACTIVE, PIVOT, COMPARED, PLACED] = ['#2f3952', '#5aa9ff', '#f5b942', '#ff6b6b', '#4fd6a0'];

export default defineGame({
  name: 'sorting',
  width: 800,
  height: 480,
  background: '#10141f',
  plugins: [lab()],
  params: live({
    count: { value: 40, min: 2, max: 200, step: 1, label: 'Bars', restart: true },
    speed: { value: 0.7, min: 0, max: 1, step: 0.01, label: 'Pace' },
  }),
  state: { values: [0], placed: [false], low: 0, high: -1, at: -1, comparisons: 0 },
  setup(game) {
    const { state } = game;
    const { count } = game.params;
    const pitch = 740 / count;
    const bars = Array.from({ length: count }, (_, i) =>
      game.add.rect({
        x: 31 + i * pitch,
        y: 440,
        width: pitch * 0.8,
        height: 0,
        anchor: [0, 1],
        corner: 3,
        fill: RESTING,
      }),
    );
    const range = game.add.rect({ y: 450, width: 0, height: 4, corner: 2, fill: ACTIVE });
    const status = game.add.label({ x: 31, y: 42, font: '16px monospace', fill: '#e8ecf4' });

    function swap(i: number, j: number): void {
      [state.values[i], state.values[j]] = [state.values[j], state.values[i]];
    }

    // A call is traced at its own depth, and its comparisons one deeper, so Call runs a whole sub-sort.
    function* quicksort(a: Animator, low: number, high: number, depth: number): Generator<AnimatorStep> {
      if (low === high) state.placed[low] = true;
      if (low >= high) return;
      Object.assign(state, { low, high, at: -1 });
      yield a.trace(depth);
      let boundary = low;
      for (state.at = low; state.at < high; state.at++) {
        state.comparisons++;
        yield a.trace(depth + 1);
        if (state.values[state.at] < state.values[high]) swap(state.at, boundary++);
      }
      swap(boundary, high);
      state.placed[boundary] = true;
      yield* quicksort(a, low, boundary - 1, depth + 1);
      yield* quicksort(a, boundary + 1, high, depth + 1);
    }

    // Entering the scene again ends the last animator and deals afresh.
    game.scenes.add('sort', () => {
      const values = game.random.shuffle(bars.map((_, i) => i + 1));
      Object.assign(state, { values, placed: values.map(() => false), high: -1, comparisons: 0 });
      const sorter = game.animator(function* (a) {
        yield* quicksort(a, 0, count - 1, 0);
        state.high = -1;
      });
      sorter.speed = game.params.speed;
      game.onMessage<string>('command', (name) => sorter.command(name));
      game.use(lab()).onChange('speed', () => (sorter.speed = game.params.speed));
      game.onMessage('shuffle', () => game.scenes.go('sort'));

      game.system('show', () => {
        const { low, high, at } = state;
        bars.forEach((bar, i) => {
          bar.height = (state.values[i] / count) * 360;
          if (state.placed[i]) bar.fill = PLACED;
          else if (i < low || i > high) bar.fill = RESTING;
          else bar.fill = i === high ? PIVOT : i === at ? COMPARED : ACTIVE;
        });
        range.teleport(31 + low * pitch, range.y).width = Math.max((high - low + 0.8) * pitch, 0);
        status.text = `quicksort: ${sorter.state}   depth ${sorter.depth}   comparisons ${state.comparisons}`;
      });
    });
    game.scenes.go('sort');
  },
});
