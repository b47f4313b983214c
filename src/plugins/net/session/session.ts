import type { Conduct, Conductor, Game, Incoming } from 'escapement';
import type { ClientMessage, RoomMessage, Welcome } from '../../../protocol/messages.js';
import { toRow } from '../../../protocol/rows.js';
import { EVERY, Timeline } from './timeline.js';

/** Our own input takes effect this many ticks later, so that others often have it in time. */
const DELAY = 2;
/** The game waits once it has predicted this far. */
const WINDOW_MS = 1000;
const PING_MS = 500;
/** The most ticks that one frame catches up by. */
const CATCH_UP = 300;

/** One client's part in a match. Its only clock is `advance`. */
export class Session implements Conductor {
  timeline!: Timeline;
  /** In milliseconds. */
  roundTrip = 0;
  desync: number | null = null;
  private game!: Game;
  private conduct!: Conduct;
  private now = 0;
  private pingedAt = -Infinity;
  /** What the room's clock is thought to say, in ticks. */
  private clock = 0;
  private lastInput = 0;
  private ready = false;
  private digest = 0;

  constructor(
    readonly welcome: Welcome,
    private readonly say: (message: ClientMessage) => void,
  ) {}

  /** Called as the plugin is installed. */
  attach(game: Game, conduct: Conduct): void {
    this.game = game;
    this.conduct = conduct;
    this.timeline = new Timeline(game, conduct, this.welcome.player);
  }

  /** Called once `setup` has run. */
  begin(): void {
    this.digest = this.conduct.digest();
  }

  /** Runs all that is confirmed, unheard, and takes the seat. */
  catchUp(): void {
    this.timeline.runTo(this.timeline.sealed, true);
    this.ready = true;
    this.say(['ready', this.digest]);
  }

  hear(message: RoomMessage): void {
    if (message[0] === 'p') this.roundTrip = this.now - message[1];
    if (message[0] === 'desync') this.desync ??= message[1];
    if (message[0] !== 'l') return;
    const [, sealed, ...entries] = message;
    if (sealed > this.timeline.sealed) this.level(sealed);
    this.timeline.learn(sealed, entries);
  }

  take(event: Incoming): void {
    const row = toRow(event);
    const { player } = this.welcome;
    if (!row || player === null || !this.ready) return;
    const tick = (this.lastInput = Math.max(this.lastInput, this.game.tick + DELAY, this.timeline.sealed));
    this.timeline.guess([tick, player, row]);
    this.say(['i', tick, row]);
  }

  advance(ms: number): number {
    const { timeline, game } = this;
    this.now += ms;
    this.clock += this.toTicks(ms);
    if (this.now - this.pingedAt >= PING_MS) this.say(['p', Math.round((this.pingedAt = this.now))]);
    const most = Math.min(timeline.sealed + Math.ceil(this.toTicks(WINDOW_MS)), game.tick + CATCH_UP);
    timeline.runTo(Math.min(Math.floor(this.clock), most));
    for (const [tick, digest] of timeline.takeDigests()) this.say(['h', tick, EVERY, digest]);
    return Math.min(Math.max(this.clock - game.tick, 0), 1);
  }

  /** Every client follows the room's clock, so that none is ahead of the others, and has to do all the rolling back. */
  private level(sealed: number): void {
    const error = sealed + this.welcome.grace + this.toTicks(this.roundTrip / 2) - this.clock;
    this.clock += Math.abs(error) > this.welcome.grace ? error : error / 10;
  }

  private toTicks(ms: number): number {
    return ms / 1000 / this.game.dt;
  }
}
