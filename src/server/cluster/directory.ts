import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { fail } from '../../errors/error.js';
import type { Colyseus, ColyseusRoom, Listing, MatchMaker, Presence } from './colyseus.js';
import { NOTICE_MS, startHeartbeat } from './heartbeat.js';
import { Listings } from './listings.js';
import { disconnect } from './presence.js';

/** The process that has a room. */
export interface Owner {
  readonly processId: string;
  readonly address: string;
}

const TYPE = 'escapement';
/** A Redis that comes back may be empty. This is time for every process to notice, and to list its rooms again. */
const RELIST_MS = NOTICE_MS + 1000;
const HOUR_MS = 3_600_000;

/** A private room's name is as good as an invitation, so Redis is not told it. JSON keeps lone surrogates apart. */
const idOf = (name: string): string => createHash('sha256').update(JSON.stringify(name)).digest('base64url');

/**
 * Which process has which room. Each is a room of Colyseus's matchmaker, which lists it, checks on the processes and
 * clears up after the dead. Colyseus's server is never started, so it has no routes and no sockets.
 */
export class Directory {
  /** Called when Redis has been reached again. */
  onReconnect: (() => void) | undefined;
  private readonly matchMaker: MatchMaker;
  private readonly listings: Listings;
  /** The names that this process has claimed. */
  private readonly held = new Set<string>();
  private readonly claiming = new Map<string, Promise<Owner | undefined>>();
  private relisted: Promise<void> | undefined;
  private started = false;
  private readonly stopHeartbeat: () => void;

  constructor(
    private readonly colyseus: Colyseus,
    private readonly presence: Presence,
  ) {
    this.matchMaker = colyseus.matchMaker;
    this.listings = new Listings(presence.pub, () => this.matchMaker.processId);
    this.stopHeartbeat = startHeartbeat(presence);
    presence.pub.on('ready', () => {
      this.relisted = setTimeout(RELIST_MS);
      this.onReconnect?.();
    });
  }

  /** Gives the id of this process. */
  async start(address: string): Promise<string> {
    const { matchMaker } = this;
    if (matchMaker.state !== undefined && matchMaker.state !== matchMaker.MatchMakerState.SHUTTING_DOWN)
      fail(
        'invalid-state',
        'serve',
        'Colyseus is already running in this process, and can run only once in each. Close the other server, or start another process.',
      );
    this.started = true;
    await matchMaker.setup(this.presence, this.listings, address);
    matchMaker.defineRoomType(
      TYPE,
      class extends this.colyseus.Room {
        override autoDispose = false;
        // It has no state to send. Zero would start a faster timer.
        override patchRate = HOUR_MS;

        onCreate({ id }: { id: string }): void {
          this.roomId = id;
        }
      },
    );
    await matchMaker.accept();
    return matchMaker.processId;
  }

  /** The other process that has this room, if there is one. */
  async find(name: string): Promise<Owner | undefined> {
    const { relisted } = this;
    await relisted;
    if (relisted !== this.relisted) throw new Error('Redis was lost again, and its list may be incomplete.');
    return this.other(await this.listings.find(idOf(name)));
  }

  /** As `find`, but a name that no other has becomes this process's. */
  claim(name: string): Promise<Owner | undefined> {
    const claim = this.claiming.get(name) ?? this.settle(name).finally(() => this.claiming.delete(name));
    this.claiming.set(name, claim);
    return claim;
  }

  /** Gives up the names that are no longer used. */
  prune(isUsed: (name: string) => boolean): void {
    for (const name of this.held) if (!isUsed(name) && !this.claiming.has(name)) this.release(name);
  }

  /** Lists again what Redis has lost, and gives the names that another process has taken meanwhile. */
  async renew(): Promise<string[]> {
    const held = [...this.held];
    const listings = await this.listings.findAll(held.map(idOf));
    const names = held.filter(
      (name, i) => (!listings[i] || this.other(listings[i])) && !this.claiming.has(name),
    );
    const owners = await Promise.all(names.map((name) => this.list(name)));
    // A Redis that was behind may name a process that has died since. Checking on that frees the name for the next round.
    const areTaken = await Promise.all(owners.map(async (owner) => owner && this.isAlive(owner)));
    return names.filter((_, i) => areTaken[i]);
  }

  /** If it does not answer in two seconds, its names are freed. */
  isAlive(owner: Owner): Promise<boolean> {
    return this.matchMaker.healthCheckProcessId(owner.processId);
  }

  async close(): Promise<void> {
    this.onReconnect = undefined;
    await Promise.allSettled(this.claiming.values());
    if (this.started) await this.matchMaker.gracefullyShutdown();
    this.stopHeartbeat();
    disconnect(this.presence);
  }

  private async settle(name: string): Promise<Owner | undefined> {
    const known = await this.find(name);
    if (known) return known;
    this.held.add(name);
    if (!this.room(name)) await this.matchMaker.handleCreateRoom(TYPE, { id: idOf(name) });
    const winner = await this.list(name);
    if (winner) this.release(name);
    return winner;
  }

  private async list(name: string): Promise<Owner | undefined> {
    const room = this.room(name);
    return room && this.other(await this.listings.claim(room._listing));
  }

  private release(name: string): void {
    this.held.delete(name);
    void this.room(name)?.disconnect();
  }

  private room(name: string): ColyseusRoom | undefined {
    return this.matchMaker.getLocalRoomById(idOf(name));
  }

  private other(listing: Listing | undefined): Owner | undefined {
    if (!listing || listing.processId === this.matchMaker.processId) return undefined;
    return { processId: listing.processId, address: listing.publicAddress };
  }
}
