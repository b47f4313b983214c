import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { HttpServer, Plugin } from 'vite';
import { ownPages } from '../server/origins.js';
import type { RoomSockets } from '../server/sockets.js';

const PATH = /^\/escapement-rooms\/?(\?|$)/;

function attach(server: HttpServer | null, allowedHosts: readonly string[] | true = []): void {
  // Loaded at the first connection, so that a game for one player pays nothing.
  let sockets: Promise<RoomSockets> | undefined;
  server?.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    if (!PATH.test(request.url ?? '')) return;
    stream.on('error', () => stream.destroy());
    sockets ??= import('../server/sockets.js').then(
      ({ RoomSockets }) => new RoomSockets(ownPages(allowedHosts)),
    );
    void sockets.then((rooms) => rooms.upgrade(request, stream, head));
  });
  server?.once('close', () => void sockets?.then((rooms) => rooms.close()));
}

/** Runs rooms at `/escapement-rooms` of the dev server and of `vite preview`, beside vite's own socket. */
export const serveRooms = (): Plugin => ({
  name: 'escapement:rooms',
  configureServer: ({ httpServer, config }) => attach(httpServer, config.server.allowedHosts),
  configurePreviewServer: ({ httpServer, config }) => attach(httpServer, config.preview.allowedHosts),
});
