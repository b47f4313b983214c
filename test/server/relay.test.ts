import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/rooms/limits.js';
import { relay } from '../../src/server/cluster/relay.js';

test('a relayed client whose backlog stays full is cut off, as a direct one is', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const socket = Object.assign(new EventEmitter(), {
    pause: () => (socket.isPaused = true),
    resume: () => (socket.isPaused = false),
    ping: () => socket.emit('pong'),
    terminate: () => socket.emit('close'),
  });
  let backlog = 0;
  const link = { send: (text) => (backlog += text.length), close: vi.fn(), backlog: () => backlog };
  relay(socket, link, { ...DEFAULT_LIMITS, backlogBytes: 5 });
  for (const isRead of [true, true, false]) {
    socket.emit('message', '["l",1]');
    vi.advanceTimersByTime(29_000);
    expect([socket.isPaused, link.close.mock.calls.length]).toEqual([true, 0]);
    if (isRead) backlog = 0;
    vi.advanceTimersByTime(2000);
  }
  expect(link.close).toHaveBeenCalledOnce();
});
