import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as check from '../errors/check.js';
import { EscapementError, fail, messageOf } from '../errors/error.js';
import { DEFAULT_LIMITS, expectedOf } from '../rooms/limits.js';
import type { RoomLimits } from '../rooms/limits.js';
import { Cluster } from './cluster/cluster.js';
import { isLoopback, listedPages, localPages, toOrigin } from './origins.js';
import { RoomSockets } from './sockets.js';

const CALL = 'serve';

/** Where to listen, and what to allow. */
export interface ServeOptions {
  /** Default: 0, which picks a free one. */
  readonly port?: number;
  /** The address to listen on. Default: `'127.0.0.1'`, which only this machine can reach. */
  readonly host?: string;
  /**
   * The sites whose pages may connect, such as `'https://example.com'`, or `'*'` for all. Default: on loopback, pages
   * from this machine, and on any other address, all.
   */
  readonly origins?: readonly string[];
  /** Overrides some of the limits. */
  readonly limits?: Partial<RoomLimits>;
  /** Shares rooms with the other processes that use this Redis, such as `'redis://127.0.0.1:6379'`. It needs Colyseus. */
  readonly redis?: string;
  /** With `redis`, where the other processes reach this one: `host:port` or a URL. Default: where it listens. */
  readonly publicAddress?: string;
}

/** A server that is listening. */
export interface RoomServer {
  /** The address for `joinRoom`. */
  readonly url: string;
  /** The port that it has got. */
  readonly port: number;
  /** Ends every match, and resolves once the port is free. */
  close(): Promise<void>;
}

function checkLimits(given: Partial<RoomLimits>): RoomLimits {
  const entries = Object.entries(
    check.options(CALL, check.object(CALL, 'limits', given), Object.keys(DEFAULT_LIMITS)),
  );
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of entries as [keyof RoomLimits, number | undefined][]) {
    if (value === undefined) continue;
    const expected = expectedOf(name, value);
    limits[name] = expected ? check.expected(CALL, `limits.${name}`, expected, value) : value;
  }
  return limits;
}

function checkOrigins(origins: unknown): string[] {
  if (!Array.isArray(origins)) check.expected(CALL, 'origins', 'an array', origins);
  const expected = '"*", or a scheme and a host with no path, such as "https://example.com"';
  return Array.from(origins as unknown[], (each) =>
    each === '*' ? each : (toOrigin(each) ?? check.expected(CALL, 'an origin', expected, each)),
  );
}

function explain(cause: unknown, host: string, port: number): EscapementError {
  const { code } = cause as NodeJS.ErrnoException;
  const problem =
    code === 'EADDRINUSE'
      ? `port ${port} is already in use on ${host}. Stop what has it, or use another port; 0 picks a free one.`
      : code === 'EACCES'
        ? `this user may not listen on port ${port}. Use one from 1024 up.`
        : `cannot listen on the host "${host}" (${messageOf(cause)}). Use an address of this machine, or 0.0.0.0 for all.`;
  return new EscapementError('invalid-state', `${CALL}: ${problem}`, { cause });
}

/** Runs rooms on a port, at any path. A plain HTTP request gets 200, for health checks. */
export async function serve(options: ServeOptions = {}): Promise<RoomServer> {
  const given = check.options(CALL, options, ['port', 'host', 'origins', 'limits', 'redis', 'publicAddress']);
  const { port: wanted = 0, host = '127.0.0.1' } = given;
  check.integer(CALL, 'port', wanted, 0, 65535);
  check.nonEmpty(CALL, 'host', host);
  const origins = given.origins === undefined ? undefined : checkOrigins(given.origins);
  const limits = checkLimits(given.limits ?? {});
  const { redis, publicAddress } = given;
  if (redis === undefined && publicAddress !== undefined)
    fail(
      'invalid-value',
      CALL,
      'publicAddress is for processes that share a Redis. Give redis too, or neither.',
    );
  const cluster = redis === undefined ? undefined : await Cluster.connect(redis, publicAddress, host);

  const timeout = Math.ceil(limits.helloSeconds * 1000);
  const server = createServer(
    { headersTimeout: timeout, requestTimeout: timeout, connectionsCheckingInterval: 1000 },
    (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/plain', Connection: 'close' }).end('ok\n'),
  );
  // With space for those who are being told that there is none, and for health checks.
  server.maxConnections = limits.clients + 256;
  try {
    await once(server.listen(wanted, host.replace(/^\[(.*)\]$/, '$1')), 'listening');
  } catch (error) {
    await cluster?.close();
    throw explain(error, host, wanted);
  }
  const { address, port } = server.address() as AddressInfo;
  const byDefault = isLoopback(address) ? localPages : undefined;
  const sockets = new RoomSockets(
    !origins ? byDefault : origins.includes('*') ? undefined : listedPages(origins),
    limits,
  );
  // A connection that cannot be accepted, as when files run out, must not end the matches that are under way.
  server.on('error', (error) => console.error(`${CALL}: ${error.message}`));

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    const closed = new Promise((done) => server.close(done));
    server.closeAllConnections();
    await Promise.all([sockets.close(), cluster?.close(), closed]);
  }
  const url = `ws://${address.includes(':') ? `[${address}]` : address}:${port}`;
  await cluster?.start(sockets, url).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  // Only now, or a room could be made that the cluster does not know of.
  server.on('upgrade', (request, stream, head) => sockets.upgrade(request, stream, head));
  return { url, port, close: () => (closing ??= close()) };
}
