/** What a server allows. A client that goes past one of these is dropped with the reason, and the others play on. */
export interface RoomLimits {
  /** Rooms at once. Default: 1,000. */
  readonly rooms: number;
  /** Connections at once. Default: 4,000. */
  readonly clients: number;
  /** Spectators in one room. Default: 32. */
  readonly spectators: number;
  /** From one seat or spectator, which may save up five seconds' worth. Default: 200. */
  readonly messagesPerSecond: number;
  /** From one seat or spectator, which may save up five seconds' worth. Default: 32 KiB. */
  readonly bytesPerSecond: number;
  /** How far input may be ahead of the room's clock. Default: 2. */
  readonly aheadSeconds: number;
  /** A room's log, of which each seat has an equal share. Default, and the most that a replay holds: 30 MiB. */
  readonly logBytes: number;
  /** The logs and params of all rooms. Past this, the room with the longest ends. Default: 512 MiB. */
  readonly totalLogBytes: number;
  /** How long a match may last. Default: 12 hours. */
  readonly matchSeconds: number;
  /** From connecting to saying which room. Default: 10. */
  readonly helloSeconds: number;
  /** How long a player may have a seat without joining, while it loads and catches up. Default: 300. */
  readonly readySeconds: number;
  /** How long a client may send nothing and answer no ping, or leave its backlog full. Default: 30. */
  readonly idleSeconds: number;
  /** How long a seat is kept for a player whose connection is cut. Default: 120. */
  readonly holdSeconds: number;
  /** While this much waits to be sent to a client, it is sent no more of the log. Default: 256 KiB. */
  readonly backlogBytes: number;
}

/** A client is idle after this many pings. They are counted, not timed, so that a stall of the server drops no one. */
export const IDLE_PINGS = 4;

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: RoomLimits = Object.freeze({
  rooms: 1000,
  clients: 4000,
  spectators: 32,
  messagesPerSecond: 200,
  bytesPerSecond: 32 * 1024,
  aheadSeconds: 2,
  logBytes: 30 * MIB,
  totalLogBytes: 512 * MIB,
  matchSeconds: 12 * 3600,
  helloSeconds: 10,
  readySeconds: 300,
  idleSeconds: 30,
  holdSeconds: 120,
  backlogBytes: 256 * 1024,
});

/** What a limit must be, if this value will not do for it. */
export function expectedOf(name: keyof RoomLimits, value: unknown): string | undefined {
  const isTime = name.endsWith('Seconds');
  const least = name === 'spectators' || name === 'holdSeconds' ? 0 : isTime ? 0.1 : 1;
  const most = name === 'logBytes' ? DEFAULT_LIMITS.logBytes : isTime ? 1_000_000 : Number.MAX_SAFE_INTEGER;
  if (typeof value === 'number' && value >= least && value <= most && (isTime || Number.isInteger(value)))
    return undefined;
  return `a ${isTime ? '' : 'whole '}number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}`;
}
