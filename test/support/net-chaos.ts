// Seeded matches in bad weather, and the plain game that they are held against.
import { createGame } from 'escapement';
import { joinRoom } from 'escapement/net';
import { expect } from 'vitest';
import { SimulatedNetwork } from '../../src/rooms/simulated.js';
import { Wiretap } from '../../src/rooms/wiretap.js';
import { FRAME } from './net.js';
import { seeded } from './seeded.js';

export const KEYS = ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown', 'Space', 'Enter', 'KeyP'];

/** The same game, which notes its state after each tick as that was last run, and what it plays and emits. */
function observed(definition) {
  const notes = { states: [], emitted: [], sounds: [], reruns: 0 };
  const setup = (game) => {
    const { schedule, hasher, sound } = game.engine;
    schedule.onTickEnd.push(() => {
      if (notes.states[game.tick]) notes.reruns++;
      notes.states[game.tick] = hasher.digest().hex();
    });
    sound.host = { play: ({ name }) => notes.sounds.push(name), stop() {} };
    definition.setup(game);
  };
  const listen = (game) => game.onEmit('news', (data) => notes.emitted.push(data));
  return { notes, listen, definition: { ...definition, setup } };
}

/** A room, and peers that each have a route and a screen of their own. */
export class Arena {
  peers = [];
  wiretap = new Wiretap();

  constructor(definition, seed) {
    this.definition = definition;
    this.random = seeded(seed);
    this.network = new SimulatedNetwork(seed);
    this.network.tap = this.wiretap.tap;
  }

  /** Those that have joined, and not left. */
  get present() {
    return this.peers.filter(({ match, left }) => match && !left);
  }

  /** Begins to join. A peer gets a frame in every `period`, and none while `hiddenUntil` is to come. */
  add({ delay = 40, jitter = 0, period = 1, ...options } = {}) {
    const { notes, listen, definition } = observed(this.definition);
    const route = this.network.route(delay, jitter);
    const peer = { ...options, notes, route, period, hiddenUntil: 0, owed: 0, held: new Set() };
    joinRoom(definition, 'ws://127.0.0.1', { room: 'test', WebSocket: route.WebSocket, ...options }).then(
      (match) => {
        listen(match.game);
        Object.assign(peer, { match, joinedAt: match.game.tick });
      },
      (error) => (this.failure = error),
    );
    this.peers.push(peer);
    return peer;
  }

  leave(peer) {
    peer.left = { tick: peer.match.confirmedTick, replay: peer.match.exportReplay() };
    peer.match.close();
  }

  /** `act` is called for each peer that is about to get a frame. */
  async run(frames, act = () => {}) {
    for (let frame = 0; frame < frames; frame++) {
      this.network.advance(FRAME);
      for (const peer of this.present) {
        peer.owed++;
        if (peer.owed < peer.period || this.network.now < peer.hiddenUntil) continue;
        act(peer);
        peer.match.game.loop.advance(peer.owed * FRAME);
        peer.owed = 0;
      }
      const waiting = this.peers.some(({ match }) => !match || match.status === 'reconnecting');
      if (waiting) await new Promise(setImmediate);
      if (this.failure) throw this.failure;
    }
  }

  async seatAll() {
    for (let frames = 0; this.peers.some(({ match }) => !match); frames++) {
      expect(frames, 'frames taken to join').toBeLessThan(1200);
      await this.run(1);
    }
  }

  /** Random keys and clicks. */
  fidget = ({ match, held }) => {
    const { random } = this;
    const { input } = match.game;
    if (random.int(8) === 0) {
      const code = random.pick(KEYS);
      input.push({ type: held.delete(code) ? 'keyup' : held.add(code) && 'keydown', code });
    }
    if (random.int(30) === 0) {
      const place = { x: random.int(800), y: random.int(600) };
      for (const type of ['pointermove', 'pointerdown', 'pointerup']) input.push({ type, ...place });
    }
  };

  /** A plain game, fed the room's log. */
  oracle() {
    const { log, confirmed, welcome } = this.wiretap;
    const { notes, listen, definition } = observed(this.definition);
    const game = createGame(definition, { seed: welcome.seed, params: welcome.params });
    listen(game);
    const hashes = [game.hash()];
    game.send('net', null);
    for (let tick = 0; tick < confirmed; tick++) {
      const entries = log.filter(([at]) => at === tick).sort((a, b) => a[1] - b[1]);
      for (const [, player, ...rows] of entries) for (const row of rows) game.send('net', [player, row]);
      game.run(1);
      hashes.push(game.hash());
    }
    return { ...notes, game, hashes };
  }

  /** Checks every peer's confirmed past: its state after each tick, its replay, and what it has emitted. */
  check() {
    const truth = this.oracle();
    this.peers.forEach(({ match, notes, left, joinedAt }, i) => {
      const tick = left?.tick ?? match.confirmedTick;
      const parted = truth.states.findIndex((state, at) => at <= tick && state !== notes.states[at]);
      expect(parted, `the tick by which peer ${i} differs`).toBe(-1);
      const replay = JSON.parse(left?.replay ?? match.exportReplay());
      expect([replay.ticks, replay.hash], `the replay of peer ${i}`).toEqual([tick, truth.hashes[tick]]);
      expect(
        notes.emitted.filter(([at]) => at > 0),
        `what peer ${i} emitted`,
      ).toEqual(truth.emitted.filter(([at]) => at >= Math.max(joinedAt, 1) && at < tick));
      expect(match.desync).toBe(null);
      if (left) return;
      expect([match.status, match.error ?? null], `the status of peer ${i}`).toEqual(['playing', null]);
      expect(this.wiretap.confirmed - tick, `how far peer ${i} is behind`).toBeLessThan(45);
    });
    return truth;
  }
}

/** A match with every kind of trouble, in an order that the seed picks, and then a calm in which all recover. */
export async function stormyMatch(definition, players, seed, frames = 420) {
  const arena = new Arena(definition, seed);
  const { random, network } = arena;
  const line = () => {
    const delay = random.int(251);
    return { delay, jitter: random.int(Math.min(80, 251 - delay)) };
  };
  const someone = () => random.pick(arena.present);
  for (let i = 1; i < players; i++) arena.add({ ...line(), period: i === 2 ? 5 : 1 });
  await arena.seatAll();
  const troubles = [
    () => arena.add(line()),
    () => arena.add({ ...line(), spectator: true }),
    () => someone().route.stall(200 + random.int(1500)),
    () => someone().route.cut(random.int(1500)),
    () => someone().route.cut(random.int(1500), true),
    () => (someone().hiddenUntil = network.now + 500 + random.int(2500)),
    () => arena.present.length > 2 && arena.leave(someone()),
  ].map((happen) => ({ happen, at: random.int(frames) }));
  for (let frame = 0; frame < frames; frame++) {
    for (const { happen, at } of troubles) if (at === frame) happen();
    await arena.run(1, arena.fidget);
  }
  await arena.seatAll();
  const isBehind = ({ match }) =>
    match.status !== 'playing' || arena.wiretap.confirmed - match.confirmedTick > 30;
  // A silent cut takes a while to show.
  for (let calm = 0; calm < 60 && (calm < 2 || arena.present.some(isBehind)); calm++) await arena.run(30);
  return arena;
}
