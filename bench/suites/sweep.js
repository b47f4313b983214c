// Whole commands, with their start: what a second worker gains, what a short run costs, and whether memory grows.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { amount, faster, median, race, time } from '../measure.js';

const folder = mkdtempSync(join(tmpdir(), 'escapement-bench-'));
let files = 0;

/** Runs a new sweep, and gives its CSV. */
function sweep(game, options) {
  const out = join(folder, `${files++}.csv`);
  execFileSync(process.execPath, ['dist/cli/main.js', 'sweep', game, ...options.split(' '), '--out', out], {
    stdio: 'pipe',
  });
  return readFileSync(out, 'utf8');
}

/** A game of one shape, whose series is the memory of the whole process. */
function gauge(capacity) {
  const path = join(folder, `gauge-${capacity}.js`);
  writeFileSync(
    path,
    `import { defineGame } from 'escapement';
    import { lab } from 'escapement/lab';
    export default defineGame({ name: 'gauge', capacity: ${capacity}, plugins: [lab()], setup(game) {
      game.add.group();
      game.use(lab()).record('memory', process.memoryUsage.rss() / 2 ** 20);
    } });`,
  );
  return path;
}

try {
  for (const [what, options] of [
    ['84 epidemics of 600 ticks', '--param r0=1:4:0.5 --seeds 12 --ticks 600'],
    ['12 epidemics of 6,000 ticks', '--param r0=2,3 --seeds 6 --ticks 6000'],
  ]) {
    const results = new Set();
    const on = (workers) => () => results.add(sweep('epidemic', `${options} --workers ${workers}`));
    const { one, two } = race({ one: on(1), two: on(2) }, { rounds: 3, warmUp: 0 });
    if (results.size > 1) throw new Error('The files differ between numbers of workers.');
    faster(`${what}, on two workers`, two, 'one worker', one, 1.6);
  }

  let csv;
  const small = time(() => (csv = sweep(gauge(1024), '--seeds 10000 --ticks 10 --workers 2')));
  const memory = csv
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => Number(row.split(',')[3]));
  const [early, late] = [memory.slice(1000, 2000), memory.slice(9000)].map(median);
  amount('Memory in the last 1,000 of 10,000 runs', late, 'MiB');
  amount('The same, over that in the second 1,000', late / early, 'times', 1.1);
  amount('A run of 10 ticks, with a capacity of 1,024', small / 10_000, 'ms');
  const large = time(() => sweep(gauge(131_072), '--seeds 1000 --ticks 10 --workers 2'));
  amount('The same with the default capacity', large / 1000, 'ms');
} finally {
  rmSync(folder, { recursive: true });
}
