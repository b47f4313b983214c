import { expectedOf } from '../rooms/limits.js';
import type { RoomLimits } from '../rooms/limits.js';
import type { ServeOptions } from '../server/serve.js';
import { UsageError } from './problem.js';

const DEFAULT_PORT = 2567;

export const SERVE_FLAGS = {
  port: { type: 'string' },
  host: { type: 'string' },
  origin: { type: 'string', multiple: true },
  'max-rooms': { type: 'string' },
  'max-clients': { type: 'string' },
  'max-spectators': { type: 'string' },
  'max-rate': { type: 'string' },
  'max-log': { type: 'string' },
  idle: { type: 'string' },
  hold: { type: 'string' },
  redis: { type: 'string' },
  'public-address': { type: 'string' },
} as const;

const LIMITS = {
  'max-rooms': 'rooms',
  'max-clients': 'clients',
  'max-spectators': 'spectators',
  'max-rate': 'messagesPerSecond',
  'max-log': 'logBytes',
  idle: 'idleSeconds',
  hold: 'holdSeconds',
} as const satisfies Record<string, keyof RoomLimits>;

type Values = { [flag in Exclude<keyof typeof SERVE_FLAGS, 'origin'>]?: string } & { origin?: string[] };

export function readServeOptions(values: Values): ServeOptions {
  const { port = String(DEFAULT_PORT), host, origin, redis, 'public-address': publicAddress } = values;
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new UsageError(`--port must be a whole number from 0 to 65535, but is "${port}".`);
  const limits: { -readonly [name in keyof RoomLimits]?: number } = {};
  for (const [flag, name] of Object.entries(LIMITS)) {
    const text = values[flag as keyof typeof LIMITS];
    if (text === undefined) continue;
    limits[name] = /^[\d.]+$/.test(text) ? Number(text) : NaN;
    const expected = expectedOf(name, limits[name]);
    if (expected) throw new UsageError(`--${flag} must be ${expected}, but is "${text}".`);
  }
  return { port: Number(port), host, origins: origin, limits, redis, publicAddress };
}
