// Contenders take turns, so that a slow moment of the machine hits them all, and each figure is a median.
import { createGame } from '../dist/index.js';

// Scenes are set up and stirred from outside a tick, which a game is warned of.
console.warn = () => {};

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

export function time(run) {
  const start = performance.now();
  run();
  return performance.now() - start;
}

/** Milliseconds per call for each contender. One that is `{ prepare, run }` gets a fresh, untimed input for each round. */
export function race(contenders, { rounds = 15, calls = 1, warmUp = 3 } = {}) {
  const samples = Object.keys(contenders).map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    Object.values(contenders).forEach((contender, i) => {
      const { prepare, run = contender } = contender;
      const input = prepare?.();
      if (prepare) globalThis.gc();
      const ms = time(() => {
        for (let n = 0; n < calls; n++) run(input);
      });
      if (round >= 0) samples[i].push(ms / calls);
    });
  }
  return Object.fromEntries(Object.keys(contenders).map((name, i) => [name, median(samples[i])]));
}

const short = (value) => String(Number(value.toPrecision(3)));

function row(what, ours, other, verdict, target, met) {
  console.log(
    `| ${[what, ours, other, verdict, target === undefined ? '' : `${target}: ${met ? 'met' : '**missed**'}`].join(' | ')} |`,
  );
}

export const faster = (what, ours, name, theirs, least) =>
  row(
    what,
    `${short(ours)} ms`,
    `${name}, ${short(theirs)} ms`,
    `${short(theirs / ours)}× as fast`,
    least && `≥ ${least}`,
    theirs / ours >= least,
  );

export const costs = (what, ours, name, theirs, most) =>
  row(
    what,
    `${short(ours)} ms`,
    `${name}, ${short(theirs)} ms`,
    `${short(ours / theirs)}× the time`,
    most && `≤ ${most}`,
    ours / theirs <= most,
  );

export const amount = (what, value, unit, most) =>
  row(what, `${short(value)} ${unit}`, '', '', most && `≤ ${most}`, value <= most);

/** A figure means nothing if the contenders did different work. */
export function agree(what, ours, theirs, tolerance = 0) {
  if (!(Math.abs(ours - theirs) <= tolerance * ours))
    throw new Error(`${what}: ours is ${ours}, but theirs is ${theirs}.`);
}

export const blank = (options, setup = () => {}) => createGame({ name: 'bench', setup }, options);

/** A small seeded generator, so that every contender gets the same scene. */
export const seeded = (state) => () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;

/** Bundles a game of games/ against the built package. */
export async function loadGame(name) {
  return (await import('../dist/cli/load-game.js')).openGame(`games/${name}/game.ts`);
}
