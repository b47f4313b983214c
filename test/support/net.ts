import { joinRoom, multiplayer } from 'escapement/net';
import { SimulatedNetwork } from '../../src/rooms/simulated.js';

export const FRAME = 1000 / 60;

/** Each player steers a dot. */
export function dots(players = 2) {
  const net = multiplayer({ players });
  return {
    name: 'dots',
    capacity: 64,
    plugins: [net],
    state: { events: [] },
    setup(game) {
      const { players, onJoin, onLeave } = game.use(net);
      const shapes = players.map(({ index }) => game.add.circle({ x: 100 * index, radius: 10 }));
      onJoin(({ index }) => game.state.events.push(['join', index, game.tick]));
      onLeave(({ index }) => game.state.events.push(['leave', index, game.tick]));
      game.system('steer', () => {
        for (const { input, index } of players) shapes[index].move(input.axis('ArrowLeft', 'ArrowRight'), 0);
      });
    },
  };
}

/** A simulated network, and the matches that have been joined over it. */
export class Table {
  matches = [];

  constructor(seed = 1) {
    this.network = new SimulatedNetwork(seed);
  }

  frame() {
    this.network.advance(FRAME);
    for (const { game } of this.matches) game.loop.advance(FRAME);
  }

  /** `delay` gives each message's milliseconds. For stalls and cuts, pass the `WebSocket` of a `network.route(…)`. */
  join(definition, delay = () => 40, options = {}) {
    const WebSocket = this.network.socketClass(delay);
    return this.settle(joinRoom(definition, 'ws://127.0.0.1', { room: 'test', WebSocket, ...options }));
  }

  /** Runs frames until a match has been joined, or refused. */
  async settle(joining) {
    let settled = false;
    joining.catch(() => {}).finally(() => (settled = true));
    while (!settled) {
      this.frame();
      await new Promise(setImmediate);
    }
    this.matches.push(await joining);
    return joining;
  }
}
