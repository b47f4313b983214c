import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { Lobby } from '../rooms/lobby.js';

/** Runs rooms on a port. */
export async function serve({ port = 0, host = '127.0.0.1' } = {}): Promise<{
  url: string;
  close(): Promise<void>;
}> {
  const lobby = new Lobby({
    now: () => performance.now(),
    secret: () => randomBytes(18).toString('base64url'),
    seed: () => randomBytes(4).readUInt32LE(),
  });
  const server = new WebSocketServer({ port, host });
  server.on('connection', (socket) => {
    const attendant = lobby.connect({ send: (text) => socket.send(text), close: () => socket.close() });
    socket.on('message', (data) => attendant.receive(String(data)));
    socket.on('close', () => attendant.closed());
  });
  await once(server, 'listening');
  const timer = setInterval(() => lobby.update(), 10);
  return {
    url: `ws://${host}:${(server.address() as AddressInfo).port}`,
    async close() {
      clearInterval(timer);
      for (const socket of server.clients) socket.terminate();
      await new Promise((done) => server.close(done));
    },
  };
}
