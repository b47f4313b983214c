// One match among random players, over a simulated network.
import { setImmediate } from 'node:timers/promises';
import type { Match } from 'escapement/net';
import { EscapementError } from '../../errors/error.js';
import type { GameDefinition } from '../../game/definition.js';
import { Fuzzer } from '../../history/verify/fuzzer.js';
import { playersOf } from '../../history/verify/subject.js';
import { toEvent } from '../../input/events.js';
import type { Logged } from '../../input/events.js';
import { SimulatedNetwork } from '../../rooms/simulated.js';
import { Wiretap } from '../../rooms/wiretap.js';
import { Witness } from './witness.js';

export interface MatchPlan {
  readonly peers: number;
  /** In milliseconds, one way. */
  readonly delay: number;
  readonly ticks: number;
  readonly seed: number;
  readonly params: Record<string, unknown>;
}

export interface Peer {
  readonly witness: Witness;
  /** The ticks before this one are final. */
  readonly confirmed: number;
}

export interface Played {
  readonly peers: readonly Peer[];
  /** The room's log, as a game's input. */
  readonly input: readonly Logged[];
  /** What a peer's game threw, which ended the match. */
  readonly crash: { readonly peer: number; readonly error: EscapementError } | undefined;
}

const FRAME = 1000 / 60;
/** A message takes up to this much of the delay longer. */
const JITTER = 0.25;
/** For how many milliseconds the first peer loses its connection, half-way through. */
const OUTAGE = 300;
/** A match that confirms nothing for this many simulated milliseconds has stuck. */
const PATIENCE = 30_000;

const isCrash = (error: unknown): error is EscapementError =>
  error instanceof EscapementError && error.system !== undefined;

/** The messages by which a room's log reaches a game. The first says that the game is online. */
function toInput({ log }: Wiretap): Logged[] {
  const message = (tick: number, data: unknown): Logged => ({
    tick,
    event: toEvent('verify', { type: 'message', name: 'net', data }, ['message']),
  });
  const entries = [...log].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [
    message(0, null),
    ...entries.flatMap(([tick, player, ...rows]) => rows.map((row) => message(tick, [player, row]))),
  ];
}

/** The same plan gives the same match. Peers beyond the game's seats watch. With `detailed`, it ends after that tick. */
export async function playMatch(
  definition: GameDefinition,
  { peers, delay, ticks, seed, params }: MatchPlan,
  onProgress: (fraction: number) => void,
  detailed?: number,
): Promise<Played> {
  // Imported late, so that only a game that has the plugin waits for it.
  const { joinRoom } = await import('escapement/net');
  const network = new SimulatedNetwork(seed);
  const wiretap = new Wiretap();
  network.tap = wiretap.tap;
  const routes = Array.from({ length: peers }, () => network.route(delay, delay * JITTER));
  const witnesses: Witness[] = [];
  const matches: Match[] = [];
  const fuzzers: (Fuzzer | undefined)[] = [];
  const ms = Math.min(FRAME, 1000 / (definition.tickRate ?? 60));
  /** The peer whose game is running. */
  let peer = 0;
  let crash: Played['crash'];

  async function frame(): Promise<void> {
    network.advance(ms);
    for (peer = 0; peer < matches.length; peer++) {
      fuzzers[peer]?.play();
      matches[peer].game.loop.advance(ms);
      const error = matches[peer].error;
      if (error) throw error;
    }
    await setImmediate();
  }

  async function join(): Promise<void> {
    const spectator = witnesses.length > 0 && witnesses.length >= playersOf(witnesses[0].subject).length;
    const witness = new Witness(detailed);
    witnesses.push(witness);
    const { WebSocket } = routes[matches.length];
    const options = { room: 'verify', WebSocket, spectator, params };
    const joining = joinRoom(witness.watching(definition), 'ws://127.0.0.1', options);
    let settled = false;
    void joining.catch(() => undefined).finally(() => (settled = true));
    for (const until = network.now + PATIENCE; !settled && network.now < until;) await frame();
    if (!settled) throw new Error(`peer ${matches.length} could not join the simulated room.`);
    const match = await joining;
    const { subject } = witness;
    const { camera } = match.player === null ? subject : playersOf(subject)[match.player];
    matches.push(match);
    fuzzers.push(spectator ? undefined : new Fuzzer({ ...subject, camera }, seed * peers + matches.length));
  }

  async function play(): Promise<void> {
    const start = wiretap.confirmed;
    const end = detailed === undefined ? start + ticks : detailed + 1;
    let [reached, at, cut] = [-1, network.now, false];
    while (reached < end) {
      await frame();
      const agreed = Math.min(...matches.map(({ confirmedTick }) => confirmedTick));
      if (agreed > reached) [reached, at] = [agreed, network.now];
      if (network.now - at > PATIENCE) throw new Error(`the simulated match has stuck at tick ${reached}.`);
      // So that the game hears a player leave and come back.
      if (!cut && (cut = reached > start + ticks / 2)) routes[0].cut(OUTAGE);
      onProgress(Math.min(reached / end, 1));
    }
  }

  try {
    while (matches.length < peers) await join();
    await play();
  } catch (error) {
    const thrown = [error, (error as Error | undefined)?.cause].find(isCrash);
    if (!thrown) throw error;
    crash = { peer, error: thrown };
  } finally {
    for (const match of matches) match.close();
    for (const { subject } of witnesses) subject?.dispose();
  }
  const result = witnesses.map((witness, i) => ({ witness, confirmed: matches[i]?.confirmedTick ?? 0 }));
  return { peers: result, input: toInput(wiretap), crash };
}
