// Reads a replay file. Every value is checked, and none is ever run.
import { MAX_CAPACITY } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { EscapementError, fail, show } from '../errors/error.js';
import { readText } from '../math/text.js';
import type { FileContents } from '../math/text.js';
import type { FontRecord } from '../shapes/text-metrics.js';
import { freezeData, isPlainObject } from './data.js';
import { EVENT_FIELDS, EVENT_TYPES, toEvent } from './events.js';
import type { Logged } from './journal.js';
import { MAX_REPLAY_BYTES, MAX_REPLAY_TICKS, REPLAY_FORMAT, REPLAY_VERSION } from './recording.js';
import type { Recording } from './recording.js';
import type { SavedValues } from './storage.js';

const CALL = 'replay';

const list = (name: string, value: unknown): unknown[] =>
  Array.isArray(value) ? value : check.expected(CALL, name, 'an array', value);
const record = (name: string, value: unknown): Record<string, unknown> =>
  check.object(CALL, name, value) as Record<string, unknown>;

function readLog(rows: unknown[], ticks: number): Logged[] {
  let last = 0;
  return rows.map((row, i) => {
    const where = `${CALL}: input[${i}]`;
    const [tick, given, ...values] = list(`input[${i}]`, row);
    const type = check.oneOf(where, 'the type', given, EVENT_TYPES);
    const fields = EVENT_FIELDS[type];
    check.integer(where, 'the number of values', values.length, 0, fields.length);
    last = check.integer(where, 'the tick', tick, last, ticks);
    return {
      tick: last,
      event: toEvent(
        where,
        { type, ...Object.fromEntries(values.map((value, k) => [fields[k][0], value])) },
        EVENT_TYPES,
      ),
    };
  });
}

function readFont(value: unknown): FontRecord {
  const { font, epoch, ascent, descent, widths } = record('a font', value);
  const pairs = list('widths', widths).map((pair) => list('a width', pair));
  return {
    font: check.nonEmpty(CALL, 'font', font),
    epoch: check.integer(CALL, 'epoch', epoch, 0),
    ascent: check.finite(CALL, 'ascent', ascent),
    descent: check.finite(CALL, 'descent', descent),
    widths: new Map(
      pairs.map(([text, width]) => [
        check.string(CALL, 'a measured text', text),
        check.nonNegative(CALL, 'a width', width),
      ]),
    ),
  };
}

function readVersion1(file: Record<string, unknown>): Recording {
  const ticks = check.integer(CALL, 'ticks', file.ticks, 0);
  check.limit(CALL, 'ticks', ticks, MAX_REPLAY_TICKS);
  const checks = record('checks', file.checks);
  const every = check.integer(CALL, 'checks.every', checks.every, 1);
  const digits = check.string(CALL, 'checks.hashes', checks.hashes);
  const wanted = Math.ceil(ticks / every) * 4;
  if (digits.length !== wanted || /[^\da-f]/.test(digits))
    check.expected(CALL, 'checks.hashes', `${wanted} hex digits for ${ticks} ticks`, digits);
  if (file.hash !== null && !/^[\da-f]{16}$/.test(check.string(CALL, 'hash', file.hash)))
    check.expected(CALL, 'hash', '16 hex digits', file.hash);
  const size = (name: string, value: unknown): [number, number] => {
    const [width, height] = list(`images.${name}`, value);
    return [
      check.positive(CALL, `the width of ${name}`, width),
      check.positive(CALL, `the height of ${name}`, height),
    ];
  };
  return {
    game: check.nonEmpty(CALL, 'game', file.game),
    seed: check.integer(CALL, 'seed', file.seed),
    capacity: check.integer(CALL, 'capacity', file.capacity, 1, MAX_CAPACITY),
    params: freezeData(CALL, 'params', record('params', file.params)) as object,
    saved: freezeData(CALL, 'saved', record('saved', file.saved)) as SavedValues,
    imageSizes: Object.fromEntries(
      Object.entries(record('images', file.images)).map(([name, value]) => [name, size(name, value)]),
    ),
    fonts: list('fonts', file.fonts).map(readFont),
    ticks,
    log: readLog(list('input', file.input), ticks),
    every,
    checks: Array.from(digits.match(/..../g) ?? [], (group) => parseInt(group, 16)),
    hash: file.hash as string | null,
  };
}

export function parseReplay(contents: FileContents, game: string): Recording {
  const text = readText(CALL, contents, MAX_REPLAY_BYTES);
  const foreign = (): never =>
    fail(
      'invalid-replay',
      CALL,
      'this is not an Escapement replay. Use a file that game.exportReplay() wrote.',
    );
  let file: unknown;
  try {
    file = JSON.parse(text);
  } catch (cause) {
    if (text.trim() === '') fail('invalid-replay', CALL, 'the file is empty. Save or copy it again.');
    if (!text.trimStart().startsWith('{')) foreign();
    fail(
      'invalid-replay',
      CALL,
      `the file is truncated or damaged: it is not valid JSON (${(cause as Error).message}). Save or copy it again.`,
    );
  }
  if (!isPlainObject(file) || file.format !== REPLAY_FORMAT) return foreign();
  if (typeof file.version === 'number' && file.version > REPLAY_VERSION) {
    fail(
      'replay-version',
      CALL,
      `the file has version ${file.version}, which is newer than version ${REPLAY_VERSION}. Update Escapement to open it.`,
    );
  }
  let recording: Recording;
  try {
    check.oneOf(CALL, 'version', file.version, [REPLAY_VERSION]);
    recording = readVersion1(file);
  } catch (error) {
    if (!(error instanceof EscapementError) || error.code === 'limit') throw error;
    throw new EscapementError('invalid-replay', `${error.message} The file is damaged.`);
  }
  if (recording.game !== game)
    fail(
      'invalid-replay',
      CALL,
      `it is of the game ${show(recording.game)}, not of ${show(game)}. Play it with that game.`,
    );
  return recording;
}
