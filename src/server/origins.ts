// A browser lets any page open a WebSocket to any address, and only says which page it is. So the server has to ask.
import { isIP } from 'node:net';

/** Whether a page with this origin may connect. `host` is the name by which it has asked for the server. */
export type OriginRule = (origin: URL, host: string | undefined) => boolean;

export const isLoopback = (hostname: string): boolean =>
  /^((.+\.)?localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(hostname);

/** As a browser sends it, or nothing if this is not just a scheme, a host and a port. */
export function toOrigin(text: unknown): string | undefined {
  if (typeof text !== 'string' || !/^[a-z][\w+.-]*:\/\/[^/?#@*,\s]+\/?$/i.test(text) || !URL.canParse(text))
    return undefined;
  const { protocol, host } = new URL(text);
  return /^wss?:/.test(protocol) ? undefined : `${protocol}//${host}`;
}

export const localPages: OriginRule = ({ hostname }) => isLoopback(hostname);

export const listedPages =
  (origins: readonly string[]): OriginRule =>
  ({ protocol, host }) =>
    origins.includes(`${protocol}//${host}`);

/**
 * Local pages, and those that a dev server has served itself. Any site can point a name of its own at this machine,
 * so a name counts only if it is among vite's `allowedHosts`, where a leading dot stands for all subdomains.
 */
export const ownPages =
  (allowed: readonly string[] | true): OriginRule =>
  ({ hostname, host: own }, host) =>
    isLoopback(hostname) ||
    (own === host &&
      (allowed === true ||
        isIP(hostname.replace(/^\[|\]$/g, '')) !== 0 ||
        allowed.some(
          (name) => name === hostname || (name.startsWith('.') && `.${hostname}`.endsWith(name)),
        )));
