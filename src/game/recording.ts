// A run as plain data, and the writing of it as a replay file. The format is described in docs/replay-format.md.
import * as check from '../errors/check.js';
import type { Conditions, Engine } from './engine.js';
import { EVENT_FIELDS } from './events.js';
import type { Logged } from './journal.js';

export const REPLAY_FORMAT = 'escapement-replay';
export const REPLAY_VERSION = 1;
export const MAX_REPLAY_BYTES = 32 * 1024 * 1024;
export const MAX_REPLAY_TICKS = 10_000_000;

export interface Recording extends Conditions {
  readonly game: string;
  readonly ticks: number;
  readonly log: readonly Logged[];
  readonly every: number;
  readonly checks: readonly number[];
  /** `null` when the run was cut in the middle of a tick. */
  readonly hash: string | null;
}

/** The run up to the present. */
export function recordingOf(engine: Engine): Recording {
  const { schedule, journal, stage, history } = engine;
  const { every, hashes } = history.checks;
  const taken = journal.log.slice(0, journal.cursor);
  return {
    ...engine.conditions,
    imageSizes: Object.fromEntries(
      stage.data.images.map(({ name, width, height }) => [name, [width, height]]),
    ),
    fonts: [...stage.metrics.records.values()],
    game: engine.definition.name,
    ticks: schedule.tick,
    log: taken,
    every,
    checks: hashes.slice(0, Math.ceil(schedule.tick / every)),
    hash: schedule.inTick ? null : engine.game.hash(),
  };
}

function toRow({ tick, event }: Logged): unknown[] {
  const fields = EVENT_FIELDS[event.type];
  const values = fields.map(([name]) => (event as Record<string, unknown>)[name]);
  while (values.length > 0 && values.at(-1) === fields[values.length - 1][2]) values.pop();
  return [tick, event.type, ...values];
}

/** One line for each top-level field. */
export function formatReplay(recording: Recording): string {
  const { game, seed, capacity, params, saved, ticks, hash } = recording;
  const file = {
    format: REPLAY_FORMAT,
    version: REPLAY_VERSION,
    game,
    seed,
    capacity,
    params,
    saved,
    images: recording.imageSizes,
    fonts: recording.fonts.map((record) => ({ ...record, widths: [...record.widths] })),
    ticks,
    input: recording.log.map(toRow),
    checks: {
      every: recording.every,
      hashes: recording.checks.map((value) => value.toString(16).padStart(4, '0')).join(''),
    },
    hash,
  };
  const text = `{\n${Object.entries(file)
    .map(([key, value]) => `"${key}":${JSON.stringify(value)}`)
    .join(',\n')}\n}\n`;
  check.limit('game.exportReplay', 'ticks', ticks, MAX_REPLAY_TICKS);
  check.limit('game.exportReplay', 'characters in a replay', text.length, MAX_REPLAY_BYTES);
  return text;
}
