// A replay may be well formed, and yet hold what its game cannot take. What the game then throws would send its
// reader to look in the code, so it is turned into an error of the replay's.
import { EscapementError, messageOf } from '../../errors/error.js';
import { isEdit } from '../edits.js';
import type { Logged } from '../../input/events.js';
import type { Conditions, Recording } from './recording.js';

/** The conditions that can make `setup` fail, with their names in the file. */
const SUSPECTS = [
  ['params', 'params'],
  ['saved', 'saved'],
  ['imageSizes', 'images'],
  ['fonts', 'fonts'],
  ['capacity', 'capacity'],
] as const;

const REMEDY = 'The file is damaged, or the game has changed: play it with the version that recorded it.';

const reasonOf = (error: unknown): string => messageOf(error).replace(/^replay: |\.$/g, '');

/** The error for a part of the file that the game has refused. */
export const misfit = (part: string, cause: unknown): EscapementError =>
  new EscapementError(
    'invalid-replay',
    `replay: the game cannot take the file's ${part} (${reasonOf(cause)}). ${REMEDY}`,
    { cause },
  );

/**
 * What to throw for a game that did not start. The replay's conditions give way to the game's `own`, one after another,
 * until it `starts`. If it never does, the fault is the game's.
 */
export function blameStart(
  error: unknown,
  recorded: Conditions,
  own: Conditions,
  starts: (conditions: Conditions) => boolean,
): unknown {
  let conditions = recorded;
  for (const [key, name] of SUSPECTS) {
    if (JSON.stringify(recorded[key]) === JSON.stringify(own[key])) continue;
    conditions = { ...conditions, [key]: own[key] };
    if (starts(conditions)) return misfit(`"${name}"`, error);
  }
  return error;
}

const lacksRoom = (error: unknown): boolean =>
  error instanceof EscapementError && (error.code === 'capacity' || lacksRoom(error.cause));

/**
 * What to throw for a tick that failed, though the recorded run got through it. The file is blamed for too small a
 * capacity, for an edit that no check has seen yet, and for a message that a listener refuses. Otherwise the
 * failure is the game's own.
 */
export function blameTick(error: unknown, { ticks, hash, capacity, every, log }: Recording): unknown {
  if (!(error instanceof EscapementError) || error.code !== 'system-failed') return error;
  const { tick = Infinity } = error;
  // A replay of a crash has no hash, and includes the tick that throws.
  if (tick >= ticks - (hash === null ? 1 : 0)) return error;
  const isSuspect = ({ tick: at, event }: Logged): boolean =>
    isEdit(event)
      ? at <= tick && at >= tick - (tick % every)
      : event.type === 'message' && at === tick && error.system === 'input';
  const row = log.slice().find(isSuspect);
  const kind = row?.event.type === 'message' ? 'message' : 'edit';
  const problem = lacksRoom(error)
    ? `in tick ${tick} the game needs more than the file's capacity of ${capacity}`
    : row && `the game fails after the file's ${kind} at tick ${row.tick} (${reasonOf(error)})`;
  return problem
    ? new EscapementError('replay-mismatch', `replay: ${problem}. ${REMEDY}`, { cause: error.cause, tick })
    : error;
}
