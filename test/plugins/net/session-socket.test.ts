import { playReplay } from 'escapement';
import { joinRoom } from 'escapement/net';
import { serve } from 'escapement/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { dots, FRAME } from '../../support/net.js';

test('over real sockets, a cut line is replaced, and closing leaves none open', async () => {
  const server = await serve({ port: 0 });
  onTestFinished(() => server.close());
  const sockets = [];
  class Watched extends WebSocket {
    constructor(url) {
      super(url);
      sockets.push(this);
    }
  }
  const definition = dots();
  const join = () => joinRoom(definition, server.url, { room: 'real', WebSocket: Watched });
  const [a, b] = [await join(), await join()];
  const playUntil = (holds) =>
    vi.waitUntil(() => ([a, b].forEach(({ game }) => game.loop.advance(FRAME)), holds()), {
      interval: FRAME,
      timeout: 20_000,
    });
  await expect(join()).rejects.toThrow(/full/);

  sockets[1].terminate();
  b.game.input.push({ type: 'keydown', code: 'ArrowRight' });
  await playUntil(() => b.stats.reconnections === 1 && a.game.shapes()[1].x > 130);
  a.close();
  b.close();
  await vi.waitUntil(() => sockets.every(({ readyState }) => readyState === WebSocket.CLOSED), 20_000);
  expect([a.desync, b.player, playReplay(definition, a.exportReplay()).tick]).toEqual([
    null,
    1,
    a.confirmedTick,
  ]);

  await server.close();
  await expect(join()).rejects.toThrow(/could not reach .*ECONNREFUSED/);
}, 60_000);
