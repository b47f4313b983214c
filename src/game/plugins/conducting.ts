import { fail } from '../../errors/error.js';
import type { EscapementError } from '../../errors/error.js';
import type { Conducted, Snapshot } from '../../history/history.js';
import type { Recording } from '../../history/replay/recording.js';
import type { Data } from '../../input/data.js';
import { isCommand, toEvent } from '../../input/events.js';
import type { Engine } from '../engine.js';
import type { Conduct, Conductor } from './conduct.js';

type Hearing = Parameters<Conduct['run']>[1];

/** A sound that a corrected past plays within this many ticks of when it was heard is the same sound. */
const SAME_SOUND = 12;
/** How much hashing, in words, a frame may spend on noticing changes from outside: all it takes, in a small world. */
const WATCH_WORDS = 8192;

/** Hands a game's input and its time over to a plugin. */
export class Conducting implements Conduct, Conducted {
  /** The sounds that have been heard, and whether the ticks as they now stand have asked for each. */
  private heard: { name: string; tick: number; claimed: boolean }[] = [];
  /** The last tick that has been reached. */
  private reached = 0;
  private hearing: Hearing = 'live';
  private altered = false;
  /** Whether the frame is over, so that the next begins a new list of sounds. */
  private delivered = false;
  private begun = false;
  /** Without one, the present is final. */
  private confirmed: Snapshot | undefined = undefined;
  /** The confirmed past of a game that has been disposed of. */
  private last: Recording | undefined = undefined;

  constructor(
    private readonly engine: Engine,
    private readonly conductor: Conductor,
  ) {
    const { journal, loop, outbox, sound, history } = engine;
    if (loop.conductor) fail('invalid-state', 'host.conduct', 'another plugin runs this game already.');
    loop.conductor = conductor;
    loop.current = 'running';
    sound.gathers = true;
    journal.outlet = (event) => {
      if (!isCommand(event)) conductor.take(event);
      else if (event.type !== 'fonts') this.warnOfCommand();
    };
    outbox.heldFrom = 0;
    sound.isNew = (name) => this.isNew(name);
    history.conducted = this;
    history.timeline.enabled = false;
    history.outside.allowance = WATCH_WORDS;
    history.outside.onChange = () => (this.altered = true);
  }

  get digestCost(): number {
    return this.engine.hasher.cost;
  }

  begin(): boolean {
    this.engine.schedule.wake();
    if (this.delivered) this.engine.sound.heard.length = 0;
    this.delivered = false;
    const { altered } = this;
    this.altered = false;
    return altered;
  }

  run(messages: readonly (readonly [string, Data])[], hearing: Hearing): void {
    const { journal, schedule, outbox } = this.engine;
    for (const [name, data] of messages)
      journal.pending.push(toEvent('conduct.run', { type: 'message', name, data }, ['message']));
    this.hearing = hearing;
    outbox.quiet = hearing === 'quiet';
    schedule.rerunning = outbox.quiet || schedule.tick < this.reached;
    try {
      schedule.runTick();
    } finally {
      schedule.rerunning = outbox.quiet = false;
    }
    this.reached = Math.max(this.reached, schedule.tick);
  }

  save(): Snapshot | undefined {
    const { animators, history } = this.engine;
    return animators.midRun ? undefined : history.snapshot();
  }

  load(moment: Snapshot): void {
    this.engine.history.load(moment);
    for (const sound of this.heard) sound.claimed &&= sound.tick < moment.tick;
  }

  confirm(moment: Snapshot | undefined): void {
    const { tick } = moment ?? this.engine.schedule;
    this.confirmed = moment;
    this.begun = true;
    if (this.heard.length > 0) this.heard = this.heard.filter((sound) => sound.tick + SAME_SOUND >= tick);
    this.engine.outbox.heldFrom = tick;
    this.engine.schedule.rest();
  }

  deliver(): void {
    this.delivered = true;
    this.engine.outbox.deliver();
  }

  stop(error: EscapementError | null): void {
    const { loop } = this.engine;
    if (error) loop.failed(error);
    else loop.current = 'stopped';
  }

  digest(): number {
    return this.engine.hasher.checksum();
  }

  /** Visits the confirmed moment, and leaves the present just as it was. */
  record(): Recording {
    const { engine, confirmed, last } = this;
    const { history, outbox, schedule, loop } = engine;
    if (last || !confirmed) return last ?? engine.record();
    const [present, { queue }, { error }] = [history.snapshot(), outbox, loop];
    try {
      history.load(confirmed);
      return engine.record();
    } finally {
      history.load(present);
      outbox.queue = queue;
      if (error) loop.failed(error);
      schedule.rest();
    }
  }

  end(): void {
    try {
      if (this.begun) this.last ??= this.record();
    } finally {
      this.conductor.close?.();
    }
  }

  private warnOfCommand(): void {
    this.engine.world.warnings.add(
      'outside-change',
      'an edit of a game that is online',
      'An edit, or a control of an animator, was ignored, since the other screens would lack it. Call game.send, and make the change in game.onMessage.',
    );
  }

  private isNew(name: string): boolean {
    const { tick } = this.engine.schedule;
    if (this.hearing !== 'live') return false;
    const same = this.heard.find(
      (sound) => sound.name === name && !sound.claimed && Math.abs(sound.tick - tick) <= SAME_SOUND,
    );
    if (same) Object.assign(same, { tick, claimed: true });
    else this.heard.push({ name, tick, claimed: true });
    return !same;
  }
}
