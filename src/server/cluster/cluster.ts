import { Refusal, refuse } from '../../protocol/refusal.js';
import type { Attendant, Link } from '../../rooms/link.js';
import type { Lobby } from '../../rooms/lobby.js';
import type { PackedHello } from '../../rooms/terms.js';
import type { RoomSockets } from '../sockets.js';
import { publicAddress, redisAddress } from './addresses.js';
import { loadColyseus } from './colyseus.js';
import { Directory } from './directory.js';
import type { Owner } from './directory.js';
import { connect } from './presence.js';
import { dial, PROCESS_HEADER } from './relay.js';
import { Visit } from './visit.js';

const RENEW_MS = 1000;
/** Each takes a process that has died, or a lobby that has just ceased to be full. */
const ATTEMPTS = 4;

/** Leads each client to the one process that has its room. */
export class Cluster {
  private readonly visits = new Set<Visit>();
  private timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly directory: Directory,
    private readonly address: string | undefined,
  ) {}

  /** Checks the options of `serve`, and connects to Redis. */
  static async connect(redis: unknown, address: unknown, host: string): Promise<Cluster> {
    const [theirs, own] = [redisAddress(redis), publicAddress(address, host)];
    const colyseus = await loadColyseus();
    return new Cluster(new Directory(colyseus, await connect(colyseus, theirs)), own);
  }

  /** `url` is where the sockets listen. */
  async start(sockets: RoomSockets, url: string): Promise<void> {
    const { lobby, server } = sockets;
    const processId = await this.directory.start(this.address ?? url);
    server.on('headers', (headers) => headers.push(`${PROCESS_HEADER}: ${processId}`));
    lobby.router = (link, hello, text) => this.route(lobby, link, hello, text);
    this.timer = setInterval(() => void this.renew(lobby), RENEW_MS);
    this.directory.onReconnect = () => void this.renew(lobby);
  }

  /** To be called once the lobby has ended its rooms. Those who were only passing through can go on by another way. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    for (const visit of this.visits) visit.end();
    await this.directory.close();
  }

  private route(lobby: Lobby, link: Link, hello: PackedHello, text: string): Attendant {
    const visit: Visit = new Visit(link, lobby.limits, () => this.visits.delete(visit));
    this.visits.add(visit);
    this.lead(visit, lobby, link, hello, text).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      // A refusal is final, and a match should outlast a passing fault.
      visit.end(error.code === 'busy' && hello.resume ? undefined : error);
    });
    return visit;
  }

  private async lead(
    visit: Visit,
    lobby: Lobby,
    link: Link,
    hello: PackedHello,
    text: string,
  ): Promise<void> {
    // A name is claimed only for a hello that the lobby would make a room for.
    const mayOpen = (): boolean =>
      !hello.resume && hello.secret === undefined && lobby.rooms.size < lobby.limits.rooms;
    for (let i = 0; i < ATTEMPTS && !visit.isOver; i++) {
      const claims = mayOpen();
      const owner = await this.ask(hello.room, claims);
      if (visit.isOver) return;
      if (owner) {
        const socket = await dial(owner);
        if (socket) return visit.relayTo(socket, text);
        if (await this.directory.isAlive(owner)) break;
      } else if (claims || !mayOpen()) return visit.enter(lobby.admit(link, hello));
    }
    refuse('busy', "The room's process cannot be reached at its public address. Try later, or another room.");
  }

  private ask(name: string, claims: boolean): Promise<Owner | undefined> {
    return (claims ? this.directory.claim(name) : this.directory.find(name)).catch(() =>
      refuse('busy', 'The server cannot reach its Redis, so it cannot find the room. Try later.'),
    );
  }

  private async renew({ rooms }: Lobby): Promise<void> {
    this.directory.prune((name) => rooms.has(name));
    // While Redis is away, the rooms play on.
    for (const name of await this.directory.renew().catch(() => [])) {
      rooms.get(name)?.end('This server was out of touch, and another process now has the room. Join anew.');
      rooms.delete(name);
    }
  }
}
