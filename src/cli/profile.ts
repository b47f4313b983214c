import { formatTrace } from '../loop/trace.js';
import type { Arguments } from './arguments.js';
import { prepareOutput } from './files.js';
import { open, play } from './play.js';
import type { Result } from './play.js';
import type { Progress } from './progress.js';

export async function profile(args: Arguments, progress: Progress): Promise<Result> {
  const { path, definition, params } = await open(args);
  const write = args.trace === undefined ? undefined : prepareOutput(args.trace, path);
  const { game } = play(args, definition, params, progress);
  write?.(formatTrace(game.profiler, game.name));
  const systems = game.profiler.report().sort((a, b) => b.total - a.total);
  const total = systems.reduce((sum, row) => sum + row.total, 0);
  const rows = [
    ['system', 'calls', 'total ms', 'mean ms', 'p95 ms', 'max ms', 'share'],
    ...systems.map((row) => [
      row.name,
      String(row.calls),
      row.total.toFixed(2),
      ...[row.mean, row.p95, row.max].map((ms) => ms.toFixed(4)),
      `${((row.total / total) * 100).toFixed(1)}%`,
    ]),
  ];
  const width = Math.max(...rows.map(([name]) => name.length));
  const lines = [
    `${game.name}: ${game.tick} ticks, ${(total / (game.tick || 1)).toFixed(4)} ms each, of a ${(game.dt * 1000).toFixed(1)} ms budget\n`,
    ...rows.map(([name, ...cells]) => name.padEnd(width) + cells.map((cell) => cell.padStart(10)).join('')),
  ];
  return {
    data: { ok: true, game: game.name, seed: game.seed, ticks: game.tick, systems },
    text: [...lines, ...(write ? [`\nWrote ${args.trace}`] : [])].join('\n'),
  };
}
