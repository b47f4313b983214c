import type { ClientMessage, Entry, Hello, RoomMessage, Row } from '../protocol/messages.js';
import { JOIN, LEAVE } from '../protocol/rows.js';
import type { Attendant, Link, Surroundings } from './link.js';

/** How long input has to reach the room. What comes later is put off, so that no one waits for it. */
const GRACE_MS = 200;
/** How often the room confirms, when it has nothing else to say. */
const CONFIRM_MS = 50;

interface Seat {
  readonly secret: string;
  client: Client | undefined;
  joined: boolean;
}

interface Client {
  readonly link: Link;
  readonly player: number | null;
}

/** Owns a match's seed, its clock and its confirmed input. It never runs the game. */
export class Room {
  readonly log: Entry[] = [];
  private readonly id: string;
  private readonly seed: number;
  private readonly grace: number;
  private readonly seats: (Seat | undefined)[];
  private readonly clients = new Set<Client>();
  private readonly digests = new Map<number, number>();
  private readonly began: number;
  private confirmed = 0;
  private confirmedAt = 0;

  constructor(
    private readonly terms: Hello,
    private readonly world: Surroundings,
  ) {
    this.id = world.secret();
    this.seed = world.seed();
    this.began = world.now();
    this.grace = Math.ceil((GRACE_MS * terms.game.tickRate) / 1000);
    this.seats = Array.from({ length: terms.game.players }, () => undefined);
  }

  admit(link: Link, hello: Hello): Attendant | undefined {
    const { seats, id, seed, grace } = this;
    const own = seats.findIndex((seat) => seat !== undefined && seat.secret === hello.secret);
    const player = hello.spectator ? null : own >= 0 ? own : seats.indexOf(undefined);
    if (player === -1) {
      say(link, ['refused', 'full', 'Every seat is taken.']);
      return void link.close();
    }
    const client = { link, player };
    const seat =
      player === null
        ? undefined
        : (seats[player] ??= { secret: this.world.secret(), client, joined: false });
    if (seat) seat.client = client;
    this.clients.add(client);
    const { params } = this.terms;
    say(link, [
      'welcome',
      { id, player, secret: seat?.secret ?? null, seed, params, tick: this.confirmed, grace },
    ]);
    say(link, ['l', this.confirmed, ...this.log.slice(hello.resume?.[1] ?? 0)]);
    return {
      receive: (text) => this.receive(client, seat, JSON.parse(text) as ClientMessage),
      closed: () => this.part(client, seat),
    };
  }

  /** To be called many times a second. */
  update(): void {
    const now = this.world.now();
    if (now - this.confirmedAt < CONFIRM_MS) return;
    this.confirmedAt = now;
    this.confirmed = Math.max(this.confirmed, this.clock - this.grace);
    this.tell(['l', this.confirmed]);
  }

  private get clock(): number {
    return Math.floor(((this.world.now() - this.began) * this.terms.game.tickRate) / 1000);
  }

  private receive(client: Client, seat: Seat | undefined, message: ClientMessage): void {
    const { player, link } = client;
    if (message[0] === 'p') say(link, message);
    if (message[0] === 'h') {
      const [, first, every, ...digests] = message;
      digests.forEach((digest, i) => this.compare(first + i * every, digest));
    }
    if (player === null || seat?.client !== client) return;
    if (message[0] === 'ready' && !seat.joined) {
      seat.joined = true;
      this.write(this.clock, player, [[JOIN]]);
    }
    if (message[0] === 'i') this.write(message[1], player, message.slice(2) as Row[]);
    if (message[0] === 'bye') {
      this.part(client, seat);
      this.seats[player] = undefined;
    }
  }

  private part(client: Client, seat: Seat | undefined): void {
    if (!this.clients.delete(client) || seat?.client !== client) return;
    if (seat.joined) this.write(this.clock, client.player!, [[LEAVE]]);
    Object.assign(seat, { client: undefined, joined: false });
  }

  private compare(tick: number, digest: number): void {
    if (!this.digests.has(tick)) this.digests.set(tick, digest);
    else if (this.digests.get(tick) !== digest) this.tell(['desync', tick]);
  }

  private write(tick: number, player: number, rows: readonly Row[]): void {
    const entry: Entry = [Math.max(tick, this.confirmed), player, ...rows];
    this.log.push(entry);
    this.tell(['l', this.confirmed, entry]);
  }

  private tell(message: RoomMessage): void {
    const text = JSON.stringify(message);
    for (const { link } of this.clients) link.send(text);
  }
}

const say = (link: Link, message: RoomMessage): void => link.send(JSON.stringify(message));
