import { show } from '../../errors/error.js';
import type { Warning } from '../../errors/warnings.js';
import type { Fault } from './trial.js';

/** What `verifyGame` found. */
export interface Verdict {
  readonly ok: boolean;
  /** The value of `game.tick` when it went wrong. This and the next two are `null` when `ok`. */
  readonly tick: number | null;
  /** The first system that is not reproducible, or `'setup'`. */
  readonly system: string | null;
  /** What came out differently, such as `Transform.x` or `game.state.score`; or else the cause, such as `Math.sin`. */
  readonly field: string | null;
  /** The outcome in a sentence or two. */
  readonly message: string;
  /** The warnings that the game was given. */
  readonly warnings: readonly Warning[];
  /** What was not tried, a sentence for each. */
  readonly notCovered: readonly string[];
  /** With `fuzz`, when it is not `ok`: the text of a short replay that leads to the fault. */
  readonly replay: string | null;
}

export function describeFault(
  name: string,
  { kind, tick, system, field, error, finding }: Fault,
  hasPlugins: boolean,
): string {
  if (kind === 'error') return `${name} crashes. ${error?.message}`;
  if (kind === 'warning') return `${name} cannot be replayed. ${finding?.warning.message}`;
  const when = system === 'setup' ? 'after setup' : `after the system ${show(system)} in tick ${tick}`;
  const what = error
    ? `the system ${show(system)} threw in tick ${tick} of one run, and not of the other: ${show((error.cause as Error)?.message ?? error.cause)}.`
    : `two runs with the same input differ in ${field} ${when}.`;
  const hint =
    "Look there for a module's variable or array that the game changes, and make or copy it in setup.";
  const more = hasPlugins
    ? " Look also for a variable of a plugin's install that is not given to host.keep."
    : '';
  return `${name} is not reproducible: ${what} ${finding?.warning.message ?? hint + more}`;
}

/** Unless `listed`, the fields after the first four are not enumerable, since tests compare a verdict with those four. */
export function toVerdict(
  fault: Fault | undefined,
  more: Omit<Verdict, 'ok' | 'tick' | 'system' | 'field'>,
  listed: boolean,
): Verdict {
  const { tick = null, system = null, field = null } = fault ?? {};
  const whole = { ok: !fault, tick, system, field, ...more };
  if (listed) return whole;
  const verdict = Object.defineProperty({ ...whole }, 'toJSON', { value: () => whole });
  for (const key of Object.keys(more)) Object.defineProperty(verdict, key, { enumerable: false });
  return verdict;
}
