/** The eight states of the loop and of an animator. */
export type RunState =
  'initial' | 'running' | 'stepping' | 'calling' | 'stopping' | 'stopped' | 'finished' | 'terminating';

export const ACTIONS = ['start', 'stop', 'step', 'call', 'finish', 'terminate'] as const;
export type Action = (typeof ACTIONS)[number];

const RESUMES = { start: 'running', step: 'stepping', call: 'calling' } as const;

export const isActive = (state: RunState): boolean =>
  state === 'running' || state === 'stepping' || state === 'calling';

export function transition(state: RunState, action: Action): RunState {
  if (state === 'finished' || action === 'finish') return 'finished';
  if (action === 'terminate') return 'terminating';
  if (action === 'stop') return isActive(state) ? 'stopping' : state;
  if (state === 'initial' || state === 'stopped') return RESUMES[action];
  return state === 'running' && action === 'step' ? 'stopping' : state;
}

/** The controls that the loop and animators share. Each takes effect at the next trace point. */
export abstract class RunControl {
  /** @internal */
  current: RunState = 'initial';

  /** Where it stands. */
  get state(): RunState {
    return this.current;
  }

  /** Runs on until stopped. */
  start(): void {
    this.act('start');
  }

  /** Stops, in a way that can be resumed. */
  stop(): void {
    this.act('stop');
  }

  /** Runs to the next trace point: for the loop, the end of a tick. While running, this is a stop. */
  step(): void {
    this.act('step');
  }

  /** Like `step`, but passes over deeper trace points. */
  call(): void {
    this.act('call');
  }

  /** Ends for good: the state is `finished` at once. A tick that is under way runs out. */
  finish(): void {
    this.act('finish');
  }

  /** Asks to end at the very next trace point, even in the middle of a tick or a pause. */
  terminate(): void {
    this.act('terminate');
  }

  /** Acts on the name of a button: `Start`, `Stop`, `Step` or `Call`. Returns whether it was one of those. */
  command(name: string): boolean {
    if (!['Start', 'Stop', 'Step', 'Call'].includes(name)) return false;
    this.act(name.toLowerCase() as Action);
    return true;
  }

  /** @internal */
  protected act(action: Action): void {
    this.current = transition(this.current, action);
  }
}
