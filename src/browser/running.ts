import type { Runtime } from '../game/runtime.js';

/** Whether time passes in a game. Once begun, one with a conductor heeds no stop, but for its end or an error. */
export const isRunning = ({ loop }: Runtime): boolean =>
  loop.conductor
    ? loop.current !== 'initial' && loop.current !== 'finished' && loop.error === null
    : loop.state === 'running';
