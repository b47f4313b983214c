// A run as plain data, and the writing of it as a replay file. The format is described in docs/replay-format.md.
import type { ImageSizes } from '../../components/shape.js';
import { fail } from '../../errors/error.js';
import type { SavedValues } from '../../input/data.js';
import { EVENT_FIELDS } from '../../input/events.js';
import type { Logged } from '../../input/events.js';
import { utf8Length } from '../../math/text.js';
import type { FontRecord } from '../../shapes/text-metrics.js';
import type { InputLog } from '../input-log.js';
import { PACK_SIZE } from '../packing.js';

export const REPLAY_FORMAT = 'escapement-replay';
export const REPLAY_VERSION = 2;
export const MAX_REPLAY_BYTES = 32 * 1024 * 1024;
export const MAX_REPLAY_TICKS = 10_000_000;
/** Up to this many events are written one to a row, for people to read. */
const MAX_PLAIN_ROWS = 4096;

/** All that a run depends on besides its definition and its input. */
export interface Conditions {
  readonly seed: number;
  readonly params: object;
  readonly capacity: number;
  readonly saved: SavedValues;
  readonly imageSizes: ImageSizes;
  readonly fonts: readonly FontRecord[];
  /** Whether it began without a page, so that its labels' sizes are estimates. */
  readonly estimated: boolean;
  readonly rules: number;
}

/** A plugin, and the files that it loaded. */
export interface PluginRecord {
  readonly name: string;
  readonly files: readonly { readonly name: string; readonly hash: string }[];
}

export interface Recording extends Conditions {
  /** In version 1 the checks are of `game.hash()`, and in later ones, of the digest. */
  readonly version: number;
  readonly game: string;
  readonly plugins: readonly PluginRecord[];
  readonly ticks: number;
  readonly log: InputLog;
  readonly every: number;
  readonly checks: readonly number[];
  /** `null` when the run was cut in the middle of a tick. */
  readonly hash: string | null;
  readonly digest: string | null;
}

function toRow({ tick, event }: Logged): unknown[] {
  const fields = EVENT_FIELDS[event.type];
  const values = fields.map(([name]) => (event as Record<string, unknown>)[name]);
  while (values.length > 0 && values.at(-1) === fields[values.length - 1][2]) values.pop();
  return [tick, event.type, ...values];
}

function toRows(log: InputLog): unknown[][] {
  const packs = log.length > MAX_PLAIN_ROWS ? log.packs : [];
  return [
    ...packs.map(({ tick, digits, values }) => [tick, 'packed', digits, values]),
    ...log.slice(packs.length * PACK_SIZE).map(toRow),
  ];
}

function refusePast(limit: number, amount: number, what: string): void {
  if (amount <= limit) return;
  const remedy = 'Seek to an earlier tick and export from there, or push and send less.';
  fail(
    'limit',
    'game.exportReplay',
    `this run needs ${amount} ${what}, past a replay's limit of ${limit}. ${remedy}`,
  );
}

/** One line for each top-level field. */
export function formatReplay(recording: Recording): string {
  const { game, seed, capacity, params, saved, ticks, hash, digest, rules, estimated, log } = recording;
  refusePast(MAX_REPLAY_TICKS, ticks, 'ticks');
  refusePast(MAX_REPLAY_BYTES, log.leastFileBytes, 'bytes or more');
  const file = {
    format: REPLAY_FORMAT,
    version: REPLAY_VERSION,
    rules,
    game,
    plugins: recording.plugins,
    seed,
    capacity,
    params,
    saved,
    images: recording.imageSizes,
    estimated,
    fonts: recording.fonts.map((record) => ({ ...record, widths: [...record.widths] })),
    ticks,
    input: toRows(log),
    checks: {
      every: recording.every,
      hashes: recording.checks.map((value) => value.toString(16).padStart(4, '0')).join(''),
    },
    hash,
    digest,
  };
  const text = `{\n${Object.entries(file)
    .map(([key, value]) => `"${key}":${JSON.stringify(value)}`)
    .join(',\n')}\n}\n`;
  refusePast(MAX_REPLAY_BYTES, utf8Length(text), 'bytes');
  return text;
}
