// Sets the measurements of two versions side by side. A is the game, and B the one that it is compared with.
import { isDeepStrictEqual } from 'node:util';
import { show } from '../errors/error.js';
import type { Measured } from './compare-version.js';
import type { Result } from './play.js';
import { describeVerdict, judge } from './profile-budget.js';
import { formatMs, formatTable } from './profile-table.js';

type Side = Measured & { readonly path: string };

/** Milliseconds a tick in each version, or `null` where it never ran. */
interface Row {
  readonly name: string;
  readonly a: number | null;
  readonly b: number | null;
  readonly difference: number;
  readonly ratio: number | null;
}

const toRow = (name: string, a: number | null, b: number | null): Row => ({
  name,
  a,
  b,
  difference: (a ?? 0) - (b ?? 0),
  ratio: a !== null && b ? a / b : null,
});

/** The largest difference comes first. */
function pairSystems(...sides: [Side, Side]): Row[] {
  // By the tick and not by the call, so that a system that runs less often counts as cheaper.
  const [a, b] = sides.map(
    ({ systems, ticks }) => new Map(systems.map(({ name, total }) => [name, total / (ticks || 1)])),
  );
  return [...new Set([...a.keys(), ...b.keys()])]
    .map((name) => toRow(name, a.get(name) ?? null, b.get(name) ?? null))
    .sort((one, other) => Math.abs(other.difference) - Math.abs(one.difference));
}

function toCells({ name, a, b, difference, ratio }: Row): string[] {
  return [
    name,
    ...[a, b].map((ms) => (ms === null ? '-' : formatMs(ms))),
    `${difference < 0 ? '' : '+'}${formatMs(difference)}`.replace(/^.(?=[0.]+$)/, ''),
    a === null ? 'only in B' : b === null ? 'only in A' : (ratio?.toFixed(2) ?? '-'),
  ];
}

function describeSide(label: string, { path, game, ticks, seed, hash, replay }: Side): string {
  const match = replay?.matches
    ? 'the replay matches'
    : `differs from the replay by tick ${replay?.partedAt}`;
  return `${label}  ${path} (${game}): ${ticks} ticks, seed ${seed}, hash ${hash}${replay ? ` (${match})` : ''}`;
}

function describeHashes(same: boolean, partedAt: number | null): string {
  if (partedAt === null) return 'They have the same hash at every tick.';
  const where = `tick ${partedAt}${partedAt === 0 ? ', straight after setup' : ''}`;
  return same
    ? `They end with the same hash, but first part at ${where}.`
    : `They end with different hashes, and first part at ${where}. From there on they may be doing different work.`;
}

function describeParams(...sides: [Side, Side]): string[] {
  const [a, b] = sides.map(({ params }) => new Map(Object.entries(params)));
  const valueIn = (params: typeof a, key: string): string =>
    params.has(key) ? show(params.get(key)) : 'absent';
  return [...new Set([...a.keys(), ...b.keys()])]
    .filter((key) => !isDeepStrictEqual(a.get(key), b.get(key)))
    .map((key) => `The param ${key} is ${valueIn(a, key)} in A, and ${valueIn(b, key)} in B.`);
}

export function reportComparison(a: Side, b: Side, partedAt: number | null, budgetMs?: number): Result {
  const systems = pairSystems(a, b);
  const sameHash = a.hash === b.hash;
  const whole = (['mean', 'median', 'p95', 'max'] as const).map((key) =>
    toRow(`whole tick, ${key}`, a.tickTime[key], b.tickTime[key]),
  );
  const table = formatTable([
    ['system', 'A ms/tick', 'B ms/tick', 'A - B', 'A / B'],
    ...systems.map(toCells),
    ['', '', '', '', ''],
    ...whole.map(toCells),
  ]);
  const lines = [
    describeSide('A', a),
    describeSide('B', b),
    describeHashes(sameHash, partedAt),
    ...describeParams(a, b),
    '',
    ...table,
  ];
  // Only A is held to it: a change that mends a slow game must be able to pass.
  const budget = budgetMs === undefined ? undefined : judge(budgetMs, a.ticks, a);
  if (budget) lines.push('', ...describeVerdict('A', a.ticks, budget));
  if (budget && b.tickTime.p95 > budget.ms)
    lines.push(`B would be over it, at ${formatMs(b.tickTime.p95)} ms, but only A is held to the budget.`);
  const [first, second] = [a, b].map((side) => ({ ...side, slow: undefined }));
  return {
    data: { ok: budget?.ok ?? true, a: first, b: second, sameHash, partedAt, systems, budget },
    text: lines.join('\n'),
  };
}
