import { show } from '../errors/error.js';
import type { Simulation } from './timeline.js';

/** Without a `culprit`, it lists all that may be to blame. `effect` leads into the remedy. */
export function warnOfUnseenVariable(
  { schedule, world }: Simulation,
  culprit: string | undefined,
  tick: number,
  effect: string,
): void {
  const own = schedule.systems.entries
    .filter(({ value }) => !value.builtIn)
    .map(({ value }) => show(value.name));
  const who = culprit ? `The system ${show(culprit)}` : ['A listener', ...own].join(' or ');
  world.warnings.add(
    'slow-seek',
    'a variable outside game.state',
    `${who} depends on something that a snapshot cannot see, such as a variable of setup or a #private field. ${effect} keep what changes in game.state or in components.`,
    undefined,
    { tick, running: culprit },
  );
}
