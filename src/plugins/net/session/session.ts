import type { Conduct, Conductor, EscapementError, Game, Incoming, PluginHost } from 'escapement';
import type { ClientMessage, Entry, Hello, RoomMessage, Welcome } from '../../../protocol/messages.js';
import { Clock } from './clock.js';
import { Connection, failure } from './connection.js';
import { Ledger } from './ledger.js';
import { Listeners } from './listeners.js';
import type { Match } from './match.js';
import { Sender } from './sender.js';
import { Timeline } from './timeline.js';
import type { Transport } from './transport.js';

/** The game waits once it has predicted this far past what is confirmed. */
const WINDOW_MS = 1000;
const [PING_MS, DIGESTS_MS] = [500, 250];
/** One frame, or one slice of a late join, runs at most this many ticks, in steps, and stops sooner if they are slow. */
const [SLICE_TICKS, STEP_TICKS, SLICE_MS] = [300, 60, 12];
/** With no frame for this long, input is sent without one: a page that is hidden must still let go of its keys. */
const NO_FRAMES_MS = 100;
/** After a longer outage, what was pressed and released meanwhile is dropped. */
const STALE_MS = 2000;
const MOST_DIGESTS_WAITING = 600;
const ANIMATED =
  'an animator cannot be rolled back, so while one runs the game waits for the room, and input takes a quarter of a second or more to show. Where that matters, use game.tween, game.after or a system in its place.';

/** The steps to a seat, on each new line: the room's welcome, its log, and its answer to our being ready. */
type Stage = 'dialling' | 'learning' | 'asking' | 'seated';

/** One client's part in a match. Only `advance` moves its game. */
export class Session implements Conductor {
  readonly connection: Connection;
  readonly desyncs = new Listeners<number>();
  readonly statuses = new Listeners<Match['status']>();
  /** These four are there from the first welcome on. */
  welcome!: Welcome;
  ledger!: Ledger;
  clock!: Clock;
  private sender!: Sender;
  /** There from `begin` on. */
  timeline!: Timeline;
  stage: Stage = 'dialling';
  status: Match['status'] = 'playing';
  error: EscapementError | null = null;
  desync: number | null = null;
  reconnections = 0;
  /** Called whenever the room has been heard, or the match has closed. */
  onNews: (() => void) | undefined = undefined;
  private game!: Game;
  private conduct!: Conduct;
  private warn!: (message: string) => void;
  /** The game's digest at tick 0, once it has caught up. */
  private readiness: number | undefined = undefined;
  private firstDigest = 0;
  private rules = 0;
  /** The room's log is known to be here in full once it has confirmed this tick. */
  private awaited = 0;
  private readonly at = { frame: 0, ping: -Infinity, digests: 0, asked: 0, lost: 0 };

  constructor(
    transport: Transport,
    where: string,
    private readonly hello: Hello,
  ) {
    this.connection = new Connection(transport, where, {
      hello: () => this.greeting(),
      heard: (message) => this.hear(message),
      lost: () => this.lose(),
      failed: (error) => this.close(error),
    });
  }

  /** Whose screen this is. */
  get seat(): number | null {
    return this.welcome.player;
  }

  /** Called as the plugin is installed. */
  attach(game: Game, host: PluginHost): void {
    this.game = game;
    this.conduct = host.conduct(this);
    this.warn = host.warn;
    this.rules = host.rules.version;
  }

  /** Called once `setup` has run. */
  begin(): void {
    // Engines with other rules may agree at tick 0 and part later. Every room compares this digest, however old it is.
    this.firstDigest = this.conduct.digest() ^ this.rules;
    this.timeline = new Timeline(this.game, this.conduct, this.ledger);
  }

  /** Runs a slice of the past that came before us, as far as it is here, with no sound and no events. */
  catchUp(tick: number): void {
    this.runSlice(Math.min(tick, this.ledger.sealed), true, SLICE_MS);
    this.clock.tick = this.game.tick;
  }

  /** It has caught up, and would take its seat. */
  getReady(): void {
    this.readiness = this.firstDigest;
    this.speak();
  }

  take(event: Incoming): void {
    if (this.seat !== null && this.status !== 'closed') this.sender.take(event);
  }

  advance(ms: number): number {
    const { connection, clock, ledger, game } = this;
    connection.look();
    if (this.status === 'closed' || this.readiness === undefined) return 0;
    this.at.frame = connection.now;
    this.sendInput();
    clock.advance(ms, connection.now, ledger.sealed + Math.ceil(clock.toTicks(WINDOW_MS)));
    const due = this.timeline.predicts ? clock.tick : clock.tick - clock.lag;
    // Frames that add up to a whole tick give one, despite rounding. Frames that are rare may take longer.
    this.runSlice(Math.floor(due + 1e-7), false, Math.max(SLICE_MS, Math.min(ms, 1000) / 4));
    this.speak();
    this.conduct.deliver();
    if (this.timeline.error) throw this.timeline.error;
    return Math.min(Math.max(due - game.tick, 0), 1);
  }

  close(error: EscapementError | null = null): void {
    if (this.status === 'closed') return;
    this.error = error;
    if (!error) this.sendInput();
    this.connection.close();
    if (this.timeline) this.conduct.stop(error);
    this.setStatus('closed');
    this.onNews?.();
  }

  private runSlice(target: number, quiet: boolean, mostMs: number): void {
    const { game, timeline, connection } = this;
    const [last, began] = [Math.min(target, game.tick + SLICE_TICKS), connection.now];
    for (let more = true; more;) {
      const end = Math.min(last, game.tick + STEP_TICKS);
      timeline.runTo(end, quiet);
      more = game.tick === end && end < last && connection.now - began < mostMs;
    }
    timeline.digests.splice(0, timeline.digests.length - MOST_DIGESTS_WAITING);
    if (timeline.error) this.close(timeline.error);
    else if (!timeline.predicts) this.warn(ANIMATED);
  }

  private greeting(): Hello {
    const { hello, welcome } = this;
    if (!welcome) return hello;
    return { ...hello, secret: welcome.secret ?? undefined, resume: [welcome.id, this.ledger.received] };
  }

  private hear(message: RoomMessage): void {
    if ((message[0] === 'welcome') !== (this.stage === 'dialling'))
      return this.distrust('a message out of turn');
    if (message[0] === 'welcome') this.enter(message[1]);
    else if (message[0] === 'l') this.learn(message[1], message.slice(2) as Entry[]);
    else if (message[0] === 'p') this.timeTrip(message[1]);
    else if (message[0] === 'desync') this.noteDesync(message[1]);
    if (this.status === 'closed') return;
    this.speak();
    if (this.connection.now - this.at.frame > NO_FRAMES_MS) this.sendInput();
    this.onNews?.();
  }

  private enter(welcome: Welcome): void {
    const { players, tickRate } = this.hello.game;
    const { id, player, grace, tick } = welcome;
    if ((player ?? 0) >= players) return this.distrust('a seat that the game does not have');
    if (!this.welcome) {
      this.welcome = welcome;
      this.ledger = new Ledger(player);
      this.clock = new Clock(tickRate, grace);
      this.sender = new Sender(this.ledger, (message: ClientMessage) => this.connection.say(message));
    } else if (id !== this.welcome.id || player !== this.seat || welcome.secret !== this.welcome.secret)
      return this.close(failure('the room or the seat was given up while this client was away. Join again.'));
    // Only a confirmation that was made after the welcome is sure to come after all that the room had then.
    else this.awaited = tick + 1;
    this.stage = 'learning';
  }

  private learn(sealed: number, entries: readonly Entry[]): void {
    const { ledger } = this;
    if (entries.some(([tick, player]) => tick < ledger.sealed || player >= this.hello.game.players))
      return this.distrust(
        'input for a tick that it had confirmed, or for a seat that the game does not have',
      );
    if (sealed > ledger.sealed) this.clock.sight(sealed, this.connection.now);
    ledger.learn(sealed, entries);
  }

  private timeTrip(stamp: number): void {
    const { now } = this.connection;
    this.clock.timeTrip(stamp, now);
    if (this.stage !== 'asking' || stamp !== this.at.asked) return;
    this.stage = 'seated';
    if (this.seat !== null) this.sender.restore(now - this.at.lost > STALE_MS);
    if (this.status === 'reconnecting') this.reconnections++;
    this.setStatus('playing');
  }

  private noteDesync(tick: number): void {
    const known = this.desync;
    this.desync = Math.min(tick, known ?? tick);
    if (known !== null) return;
    this.warn?.(
      `two screens differ from tick ${tick} on. Look for Math.random, a real clock, or a changing variable outside game.state. match.exportReplay() gives the replay, and \`escapement verify\` names the system.`,
    );
    this.desyncs.tell(tick);
  }

  /** Says whatever is due, but for input. */
  private speak(): void {
    const { at, sender, readiness } = this;
    const { now } = this.connection;
    if (this.stage === 'dialling' || this.status === 'closed') return;
    const asks = this.stage === 'learning' && readiness !== undefined && this.ledger.sealed >= this.awaited;
    if (asks) sender.say(['ready', readiness]);
    if (asks || now - at.ping >= PING_MS) {
      // No two stamps are alike, so the answer to this one shows that the room has taken `ready` well.
      at.ping = Math.max(Math.floor(now), at.ping + 1);
      if (asks) [this.stage, at.asked] = ['asking', at.ping];
      sender.say(['p', at.ping]);
    }
    if (this.stage !== 'seated' || now - at.digests < DIGESTS_MS) return;
    at.digests = now;
    sender.sendDigests(this.timeline.digests, now);
  }

  private sendInput(): void {
    const { seat, clock, ledger } = this;
    if (seat === null || this.stage !== 'seated') return;
    const { now } = this.connection;
    // A game that is catching up, or has no frames, is behind the room.
    const behind = Math.min(clock.roomTick(now), ledger.sealed + clock.toTicks(WINDOW_MS)) - 2;
    const tick = Math.max(this.game.tick, Math.floor(behind)) + clock.inputDelay;
    this.sender.sendInput(seat, Math.max(tick, ledger.lastOwn, ledger.sealed), now);
  }

  private lose(): void {
    if (this.stage === 'seated') this.at.lost = this.connection.now;
    this.stage = 'dialling';
    this.setStatus('reconnecting');
  }

  private distrust(what: string): void {
    this.close(failure(`the room sent ${what}. Check that the server and the game are of one version.`));
  }

  private setStatus(status: Match['status']): void {
    if (status !== this.status) this.statuses.tell((this.status = status));
  }
}
