import { byteLength, MAX_TICKS } from '../protocol/limits.js';
import type { ClientMessage, Entry, Row } from '../protocol/messages.js';
import { Refusal, refuse } from '../protocol/refusal.js';
import { JOIN, LEAVE } from '../protocol/rows.js';
import { Client } from './client.js';
import { Digests } from './digests.js';
import { DEFAULT_LIMITS, IDLE_PINGS } from './limits.js';
import type { RoomLimits } from './limits.js';
import { turnAway } from './link.js';
import type { Attendant, Link, Surroundings } from './link.js';
import { Log } from './log.js';
import { RateLimit } from './rate-limit.js';
import { Seat } from './seat.js';
import { checkPassword, checkTerms, isSameSecret, paramsOf, refuseAsGone } from './terms.js';
import type { PackedHello } from './terms.js';

/** How long input has to reach the room. What comes later is put off, so that no one waits for it. */
const GRACE_MS = 200;
/** How often the room confirms, when it has nothing else to say. */
const CONFIRM_MS = 50;
/** How long digests are kept to be compared. */
const DIGEST_MS = 10_000;
/** Input may always be this many ticks ahead, since a client's delay is in ticks, however long those are. */
const LEAST_AHEAD = 8;
/** The most that a long replay file puts around a row. */
const ROW_BYTES = 20;

/** Owns a match's seed, its clock and its confirmed input. It never runs the game. */
export class Room {
  private readonly entries = new Log();
  private readonly id: string;
  private readonly seed: number;
  private readonly began: number;
  private readonly grace: number;
  private readonly ahead: number;
  private readonly seats: Seat[];
  private readonly clients = new Set<Client>();
  /** Those of spectators who have gone, for the next to come. */
  private readonly spareRates: RateLimit[] = [];
  private readonly digests = new Digests<Client>((client, tick) => {
    if (tick < client.desync && this.clients.has(client)) client.say(['desync', (client.desync = tick)]);
  });
  /** The digest at tick 0, from the first player to be ready. */
  private digest: number | undefined;
  /** Whether anyone has asked for the log to tell a seat's new player from its last. */
  private marksStrangers = false;
  private confirmed = 0;
  private confirmedAt = -Infinity;
  private sweptAt = -Infinity;

  /** `terms` is the hello of whoever makes the room. */
  constructor(
    private readonly terms: PackedHello,
    private readonly world: Surroundings,
    private readonly limits: RoomLimits = DEFAULT_LIMITS,
  ) {
    const { players } = terms.game;
    this.id = world.secret();
    this.seed = world.seed();
    this.began = world.now();
    this.grace = Math.ceil(this.toTicks(GRACE_MS));
    this.ahead = Math.max(Math.ceil(this.toTicks(limits.aheadSeconds * 1000)), LEAST_AHEAD);
    const bytes = Math.floor(limits.logBytes / players);
    this.seats = Array.from({ length: players }, () => new Seat(bytes, limits, this.began));
  }

  /** A copy of the log. */
  get log(): Entry[] {
    return this.entries.entries();
  }

  /** About how many bytes the log and the params take. */
  get size(): number {
    return this.entries.size + this.terms.params.length;
  }

  /** Whether no one is here and no seat is held, so that the room can go. */
  get isEmpty(): boolean {
    return this.clients.size === 0 && this.seats.every(({ secret }) => secret === undefined);
  }

  /** Takes in a client whose hello has been read, or turns it away and gives nothing. */
  admit(link: Link, hello: PackedHello): Attendant | undefined {
    let player: number | null;
    try {
      player = this.placeFor(hello);
    } catch (error) {
      return turnAway(link, error);
    }
    const { id, seed, grace, limits } = this;
    const now = this.world.now();
    const seat = player === null ? undefined : this.seats[player];
    const rate = seat?.rate ?? this.spareRates.pop() ?? new RateLimit(limits, now);
    if (seat?.secret === undefined) rate.handOver(now);
    const client = new Client(link, player, hello.resume?.[1] ?? 0, rate, limits);
    if (seat) {
      const replaced = 'Another connection has taken this seat, with its secret.';
      if (seat.client) this.drop(seat.client, new Refusal('replaced', replaced), true);
      seat.take(client, seat.secret ?? this.world.secret(), now);
    }
    this.clients.add(client);
    const isRevised = (hello.revision ?? 0) >= 1;
    this.marksStrangers ||= isRevised;
    const tick = this.confirm();
    const noticing = limits.idleSeconds * (1 + 1 / IDLE_PINGS);
    const hold = isRevised ? Math.ceil(noticing + limits.holdSeconds) : undefined;
    client.say([
      'welcome',
      { id, player, secret: seat?.secret ?? null, seed, params: paramsOf(this.terms), tick, grace, hold },
    ]);
    client.feed(this.entries, tick);
    return {
      receive: (data) => {
        if (!this.clients.has(client)) return;
        try {
          this.receive(client, client.read(data, this.world.now()));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          this.drop(client, error, false);
        }
      },
      closed: (forfeits) => this.part(client, !forfeits),
    };
  }

  /** To be called every 10 to 25 milliseconds. */
  update(): void {
    const now = this.world.now();
    if (now - this.began >= this.limits.matchSeconds * 1000 || this.clock + this.ahead >= MAX_TICKS)
      return this.end('The match has reached the limit on its length. Start another.');
    if (now - this.confirmedAt >= CONFIRM_MS) this.broadcast();
    for (const client of this.clients) {
      if (client.entries < this.entries.length) client.feed(this.entries, this.confirmed);
    }
    let players = 0;
    for (const seat of this.seats) {
      if (seat.joined) players++;
      seat.expire(now);
    }
    this.digests.judge(players, now);
    if (now - this.sweptAt >= 250) this.sweep(now);
  }

  /** Drops everyone with this reason, and holds no seat. */
  end(reason: string): void {
    const clients = [...this.clients];
    this.clients.clear();
    for (const seat of this.seats) seat.free();
    for (const { link } of clients) turnAway(link, new Refusal('ended', reason));
  }

  private get clock(): number {
    return Math.min(Math.floor(this.toTicks(this.world.now() - this.began)), MAX_TICKS - this.ahead);
  }

  private toTicks(ms: number): number {
    return (ms * this.terms.game.tickRate) / 1000;
  }

  private seatOf({ player }: Client): Seat | undefined {
    return player === null ? undefined : this.seats[player];
  }

  /** The seat for a hello, or `null` to watch. The password comes first, so that a stranger learns nothing else. */
  private placeFor(hello: PackedHello): number | null {
    const { seats, limits } = this;
    const { secret, resume, spectator } = hello;
    const own = seats.map((seat) => !!secret && isSameSecret(secret, seat.secret ?? '')).indexOf(true);
    if (own < 0 || hello.password) checkPassword(this.terms, hello);
    if (resume && resume[0] !== this.id) refuseAsGone();
    checkTerms(this.terms, hello);
    if (resume && resume[1] > this.entries.length)
      refuse('invalid', 'The log is not as long as resume says.');
    if (secret !== undefined && own < 0)
      refuse(
        'secret',
        'The secret is wrong, or its seat is no longer held. Join without one for a new seat.',
      );
    if (spectator) {
      if ([...this.clients].filter(({ player }) => player === null).length < limits.spectators) return null;
      refuse('full', `The room is full: it has its limit of ${limits.spectators} spectators.`);
    }
    if (own >= 0) return own;
    const free = seats.findIndex((seat) => seat.secret === undefined && seat.bytes > 0);
    return free >= 0
      ? free
      : refuse('full', 'The room is full: every seat is taken. Watch, or use another room.');
  }

  private receive(client: Client, message: ClientMessage): void {
    if (message[0] === 'i') this.takeInput(client, message[1], message.slice(2) as Row[]);
    else if (message[0] === 'h')
      this.takeDigests(client, message[1], message[2], message.slice(3) as number[]);
    else if (message[0] === 'ready') this.takeReady(client, message[1]);
    else if (message[0] === 'hello') refuse('invalid', 'A client may say hello only once.');
    else if (message[0] === 'bye') {
      this.part(client, false);
      client.link.close();
    } else client.say(message);
  }

  private takeReady(client: Client, digest: number): void {
    if (client.digest !== undefined) refuse('invalid', 'A client may be ready only once.');
    const seat = this.seatOf(client);
    client.digest = digest;
    if (seat) this.digest ??= digest;
    // Spectators may have been ready before there was anything to compare with.
    for (const each of this.clients) {
      if (this.digest === undefined || (each.digest ?? this.digest) === this.digest) continue;
      const reason =
        "Your game differs from the room's at tick 0: it is another version, or has another release of the engine. Load the same one.";
      this.drop(each, new Refusal('game', reason), false);
    }
    if (seat?.client !== client) return;
    this.checkShare(seat);
    const isMarked = this.marksStrangers && seat.hasChangedHands;
    seat.join();
    // A second leave says that the last player is gone for good, in rows that every client of this version can read.
    this.write(client.player!, this.clock, isMarked ? [[LEAVE], [JOIN]] : [[JOIN]]);
  }

  private takeInput(client: Client, tick: number, rows: readonly Row[]): void {
    const seat = this.seatOf(client);
    if (!seat) refuse('invalid', 'A spectator has no seat, and may send no input.');
    if (!seat.joined) refuse('invalid', 'A player may send input only once it is ready.');
    if (tick > this.clock + this.ahead)
      refuse(
        'ahead',
        `Input for tick ${tick} is past the limit of ${this.ahead} ticks ahead of the room's clock.`,
      );
    this.write(client.player!, tick, rows, true);
  }

  private takeDigests(client: Client, first: number, every: number, digests: readonly number[]): void {
    if (first + (digests.length - 1) * every > this.confirmed)
      refuse('ahead', 'A digest is for a tick that has not been confirmed.');
    // One who has not joined has no say yet.
    if (client.digest === undefined) return;
    const now = this.world.now();
    digests.forEach((digest, i) => this.digests.add(client, first + i * every, digest, now));
  }

  private checkShare(seat: Seat): void {
    if (seat.bytes <= 0)
      refuse(
        'log',
        `This seat has used its share of the log's limit of ${this.limits.logBytes} bytes. Start another match.`,
      );
  }

  private write(player: number, tick: number, rows: readonly Row[], mustFit = false): void {
    const seat = this.seats[player];
    const at = Math.max(tick, this.confirm(), seat.tick);
    const text = JSON.stringify(rows).slice(1, -1);
    seat.bytes -= byteLength(text) + rows.length * ROW_BYTES;
    if (mustFit) this.checkShare(seat);
    seat.tick = at;
    this.entries.add(`[${at},${player},${text}]`, this.confirmed);
    this.broadcast();
  }

  private confirm(): number {
    return (this.confirmed = Math.max(this.confirmed, this.clock - this.grace));
  }

  private broadcast(): void {
    this.confirmedAt = this.world.now();
    this.confirm();
    for (const client of this.clients) client.feed(this.entries, this.confirmed);
  }

  private sweep(now: number): void {
    const { idleSeconds, readySeconds, backlogBytes } = this.limits;
    this.sweptAt = now;
    this.digests.forgetBefore(this.confirmed - Math.ceil(this.toTicks(DIGEST_MS)));
    for (const client of this.clients) {
      client.fullSince = client.isFull ? (client.fullSince ?? now) : undefined;
      if (now - (client.fullSince ?? now) >= idleSeconds * 1000) {
        const reason = `Your backlog has been at its limit of ${backlogBytes} bytes for ${idleSeconds} seconds.`;
        this.drop(client, new Refusal('slow', reason), true);
      } else if (this.seatOf(client)?.isOverdue(now))
        this.drop(client, new Refusal('idle', `You were not ready within ${readySeconds} seconds.`), false);
    }
  }

  private drop(client: Client, refusal: Refusal, holdSeat: boolean): void {
    this.part(client, holdSeat);
    turnAway(client.link, refusal);
  }

  private part(client: Client, holdSeat: boolean): void {
    if (!this.clients.delete(client)) return;
    const seat = this.seatOf(client);
    if (!seat) {
      this.spareRates.push(client.rate);
      return this.digests.forget(client);
    }
    const { joined } = seat;
    if (holdSeat) seat.hold(this.world.now());
    else seat.free();
    if (joined) this.write(client.player!, this.clock, [[LEAVE]]);
  }
}
