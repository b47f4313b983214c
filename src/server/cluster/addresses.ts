import { isIP } from 'node:net';
import { expected } from '../../errors/check.js';
import { fail } from '../../errors/error.js';

/** Where Redis is, and who to be there. */
export interface RedisAddress {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: { readonly servername?: string };
}

const parse = (text: unknown): URL | undefined =>
  typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;

/** An error never quotes the text, which may hold a password. */
export function redisAddress(text: unknown): RedisAddress {
  const refuse = (): never =>
    fail(
      'invalid-value',
      'serve',
      'redis must be a URL such as redis://127.0.0.1:6379, or in full redis[s]://user:password@host:port/database, with the password percent-encoded.',
    );
  const url = parse(text) ?? refuse();
  if (!/^rediss?:$/.test(url.protocol) || !url.hostname || url.port === '0') refuse();
  if (!/^(\/\d{0,9})?$/.test(url.pathname) || url.search || url.hash) refuse();
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // A front that serves many databases picks one by SNI, which Node sends only when told to. It cannot hold an address.
  const servername = isIP(host) ? undefined : host.replace(/\.$/, '');
  try {
    return {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || undefined,
      tls: url.protocol === 'rediss:' ? { servername } : undefined,
    };
  } catch {
    return refuse();
  }
}

/** Where the other processes reach this one. Nothing, if that is where it listens. */
export function publicAddress(text: unknown, host: string): string | undefined {
  if (text === undefined) {
    if (!/^[0.:]+$/.test(host)) return undefined;
    return fail(
      'invalid-value',
      'serve',
      `${host} does not tell the other processes where this one is. Give publicAddress (--public-address) as well.`,
    );
  }
  const url = parse(typeof text === 'string' && !text.includes('://') ? `ws://${text}` : text);
  if (url && /^wss?:$/.test(url.protocol) && !url.hash) return url.href;
  return expected('serve', 'publicAddress', 'host:port, or a ws:// or wss:// URL', text);
}
