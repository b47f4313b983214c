import { toConditions } from '../../game/conditions.js';
import type { GameDefinition } from '../../game/definition.js';
import type { Game } from '../../game/game.js';
import { createRuntime } from '../../game/runtime.js';
import type { Runtime } from '../../game/runtime.js';
import { reasonOf } from '../problem.js';
import type { Job, Outcome, Sample } from './plan.js';

/** As much of the laboratory as a sweep reads. The command cannot import a plugin. */
interface Lab {
  names?(): string[];
  series(name: string): { readonly last: number | undefined };
}

function seriesOf(game: Game, definition: GameDefinition): Sample[2] {
  const plugin = definition.plugins?.find(({ name }) => name === 'lab');
  const lab = plugin && (game.use(plugin) as Lab | undefined);
  return (lab?.names?.() ?? []).flatMap((name) => {
    const last = lab?.series(name).last;
    return last === undefined ? [] : [[name, last] as const];
  });
}

/** Never empty, since an empty cell means success. */
export function messageOf(error: unknown): string {
  try {
    return reasonOf(error) || 'an error with no message';
  } catch {
    return 'an error that cannot be shown';
  }
}

/**
 * The game before this one. V8 keeps optimized code only while some closure that uses it is alive, so without this,
 * each run would begin by compiling the game's systems again.
 */
const last: { runtime?: Runtime } = {};

/** Plays as `escapement run` does, and so stops early if the game finishes. */
export function runJob(definition: GameDefinition, { params, seed, ticks, every }: Job): Outcome {
  const samples: Sample[] = [];
  let runtime: Runtime | undefined;
  let started = false;
  try {
    runtime = createRuntime(definition, toConditions('sweep', definition, { seed, params }));
    const { game, loop } = runtime.start();
    const goesOn = (): boolean => game.tick < ticks && loop.state !== 'finished';
    started = true;
    do {
      const next = Math.min(game.tick + (every ?? ticks), ticks);
      while (game.tick < next && goesOn()) loop.run(next - game.tick);
      samples.push([game.tick, game.hash(), seriesOf(game, definition)]);
    } while (goesOn());
    return { samples };
  } catch (error) {
    const message = `${started ? '' : 'setup failed: '}${messageOf(error)}`;
    return { samples, error: { message, tick: runtime?.game.tick ?? 0 } };
  } finally {
    runtime?.dispose();
    last.runtime = runtime ?? last.runtime;
  }
}
