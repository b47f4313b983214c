import { expect, test } from 'vitest';
import { SimulatedNetwork } from '../../src/rooms/simulated.js';

/** A network whose lobby echoes, and hangs up on "quit". */
function echoing(seed = 1) {
  const network = new SimulatedNetwork(seed);
  const far = [];
  network.lobby.connect = (link) => ({
    receive: (text) => (text === 'quit' ? link.close() : link.send(text)),
    closed: () => far.push('closed'),
  });
  const dial = ({ WebSocket }) => {
    const socket = new WebSocket('ws://127.0.0.1');
    const events = [];
    for (const type of ['open', 'message', 'error', 'close'])
      socket.addEventListener(type, ({ data, code }) => events.push([network.now, data ?? code ?? type]));
    return { socket, events, seen: () => events.map(([, what]) => what) };
  };
  return { network, far, dial };
}

test('a socket goes through the states of a WebSocket, each a round trip apart', () => {
  const { network, far, dial } = echoing();
  const { socket, events } = dial(network.route(50));
  const states = [socket.readyState];
  socket.onopen = socket.onclose = () => states.push(socket.readyState);
  expect(() => socket.send('early')).toThrow('still connecting');
  network.advance(100);
  socket.send('a');
  network.advance(100);
  socket.send('unread');
  expect(() => socket.close(1006)).toThrow('close code');
  socket.close(4000);
  states.push(socket.readyState);
  network.advance(500);
  expect(states).toEqual([0, 1, 2, 3]);
  expect(events).toEqual([
    [100, 'open'],
    [200, 'a'],
    [300, 4000],
  ]);
  expect(far).toEqual(['closed']);
});

test('what the room sent before it hung up still arrives', () => {
  const { network, far, dial } = echoing();
  const { socket, seen } = dial(network.route(10));
  network.advance(20);
  for (const text of ['a', 'quit', 'b']) socket.send(text);
  network.advance(100);
  expect(seen()).toEqual(['open', 'a', 1005]);
  expect(far).toEqual(['closed']);
});

test('jitter and a stall keep the order, and a seed repeats the times', () => {
  const texts = Array.from({ length: 200 }, (_, i) => String(i));
  const play = (seed) => {
    const { network, dial } = echoing(seed);
    const route = network.route(10, 100);
    const { socket, events } = dial(route);
    network.advance(300);
    for (const text of texts) {
      if (network.now === 800) route.stall(400);
      socket.send(text);
      network.advance(5);
    }
    network.advance(1000);
    return events.slice(1);
  };
  const events = play(1);
  expect(events.map(([, text]) => text)).toEqual(texts);
  expect(events.filter(([at]) => at > 800 && at < 1200)).toEqual([]);
  expect(play(1)).toEqual(events);
  expect(play(2)).not.toEqual(events);
});

test.each([
  [false, ['open', 1006], ['closed'], ['error', 1006]],
  [true, ['open'], [], ['open']],
])('a cut loses what is on the way (silent: %s)', (silent, near, atRoom, retry) => {
  const { network, far, dial } = echoing();
  const route = network.route(10);
  const first = dial(route);
  network.advance(20);
  first.socket.send('lost');
  route.cut(500, silent);
  const second = dial(route);
  network.advance(499);
  expect(second.seen()).not.toContain('open');
  network.advance(100);
  expect([first.seen(), far, second.seen()]).toEqual([near, atRoom, retry]);
  network.advance(30_000);
  expect([first.seen(), far]).toEqual([['open', 1006], ['closed']]);
});
