// Reads a replay file. Every value is checked, and none is ever run.
import { LATEST_RULES } from '../../ecs/rules.js';
import { MAX_CAPACITY } from '../../ecs/world.js';
import * as check from '../../errors/check.js';
import { EscapementError, fail, show } from '../../errors/error.js';
import { freezeData, isPlainObject } from '../../input/data.js';
import type { Data, SavedValues } from '../../input/data.js';
import { EVENT_FIELDS, EVENT_TYPES, toEvent } from '../../input/events.js';
import { isLfsPointer, readText } from '../../math/text.js';
import type { FileContents } from '../../math/text.js';
import type { FontRecord } from '../../shapes/text-metrics.js';
import { InputLog } from '../input-log.js';
import { unpack } from '../packing.js';
import { MAX_REPLAY_BYTES, MAX_REPLAY_TICKS, REPLAY_FORMAT, REPLAY_VERSION } from './recording.js';
import type { PluginRecord, Recording } from './recording.js';

const CALL = 'replay';

const list = (name: string, value: unknown): unknown[] =>
  Array.isArray(value) ? value : check.expected(CALL, name, 'an array', value);
const record = (name: string, value: unknown): Record<string, unknown> =>
  check.object(CALL, name, value) as Record<string, unknown>;

function readLog(rows: unknown[], ticks: number): InputLog {
  const log = new InputLog();
  let last = 0;
  rows.forEach((row, i) => {
    const where = `${CALL}: input[${i}]`;
    const add = (tick: unknown, event: object): void => {
      last = check.integer(where, 'the tick', tick, last, ticks);
      log.push({ tick: last, event: toEvent(where, event, EVENT_TYPES) });
    };
    const [tick, given, ...values] = list(`input[${i}]`, row);
    if (given === 'packed') {
      const packed = {
        tick: check.integer(where, 'the tick', tick),
        digits: check.string(where, 'the digits', values[0]),
        values: list(`the values of input[${i}]`, values[1]) as Data[],
      };
      for (const entry of unpack(packed)) add(entry.tick, entry.event);
      return;
    }
    const type = check.oneOf(where, 'the type', given, EVENT_TYPES);
    const fields = EVENT_FIELDS[type];
    check.integer(where, 'the number of values', values.length, 0, fields.length);
    add(tick, { type, ...Object.fromEntries(values.map((value, k) => [fields[k][0], value])) });
  });
  return log;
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

function readPlugin(value: unknown): PluginRecord {
  const { name, files } = record('a plugin', value);
  return {
    name: check.nonEmpty(CALL, "a plugin's name", name),
    files: list("a plugin's files", files).map((file) => ({
      name: check.string(CALL, "a file's name", record('a file', file).name),
      hash: check.string(CALL, "a file's hash", record('a file', file).hash),
    })),
  };
}

function readRecording(file: Record<string, unknown>, version: number): Recording {
  const ticks = check.integer(CALL, 'ticks', file.ticks, 0);
  const checks = record('checks', file.checks);
  const every = check.integer(CALL, 'checks.every', checks.every, 1);
  const digits = check.string(CALL, 'checks.hashes', checks.hashes);
  const wanted = Math.ceil(ticks / every) * 4;
  if (digits.length !== wanted || /[^\da-f]/.test(digits))
    check.expected(CALL, 'checks.hashes', `${wanted} hex digits for ${ticks} ticks`, digits);
  const hex = (name: string): string | null =>
    file[name] === null || /^[\da-f]{16}$/.test(check.string(CALL, name, file[name]))
      ? (file[name] as string | null)
      : check.expected(CALL, name, '16 hex digits', file[name]);
  const size = (name: string, value: unknown): [number, number] => {
    const [width, height] = list(`images.${name}`, value);
    return [
      check.positive(CALL, `the width of ${name}`, width),
      check.positive(CALL, `the height of ${name}`, height),
    ];
  };
  return {
    version,
    rules: version === 1 ? 1 : check.integer(CALL, 'rules', file.rules, 1),
    estimated: version > 1 && check.boolean(CALL, 'estimated', file.estimated),
    game: check.nonEmpty(CALL, 'game', file.game),
    plugins: list('plugins', file.plugins ?? []).map(readPlugin),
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
    hash: hex('hash'),
    digest: version === 1 ? null : hex('digest'),
  };
}

/** It must be of the game that is named, or of one of several. */
export function parseReplay(contents: FileContents, ...games: [string, ...string[]]): Recording {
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
    if (isLfsPointer(text))
      fail(
        'invalid-replay',
        CALL,
        'this is a Git LFS pointer, and not the file itself. Get that with `git lfs pull`.',
      );
    if (!text.trimStart().startsWith('{')) foreign();
    fail(
      'invalid-replay',
      CALL,
      `the file is truncated or damaged: it is not valid JSON (${(cause as Error).message}). Save or copy it again.`,
    );
  }
  if (!isPlainObject(file) || file.format !== REPLAY_FORMAT) return foreign();
  for (const [name, latest] of Object.entries({ version: REPLAY_VERSION, rules: LATEST_RULES })) {
    if (typeof file[name] !== 'number' || file[name] <= latest) continue;
    fail(
      'replay-version',
      CALL,
      `the file has ${name} ${file[name]}, which is newer than ${name} ${latest}. Update Escapement to open it.`,
    );
  }
  if (typeof file.ticks === 'number') check.limit(CALL, 'ticks', file.ticks, MAX_REPLAY_TICKS);
  let recording: Recording;
  try {
    recording = readRecording(file, check.oneOf(CALL, 'version', file.version, [1, REPLAY_VERSION]));
  } catch (error) {
    if (!(error instanceof EscapementError)) throw error;
    throw new EscapementError('invalid-replay', `${error.message} The file is damaged.`);
  }
  if (!games.includes(recording.game))
    fail(
      'invalid-replay',
      CALL,
      `it is of the game ${show(recording.game)}, not of ${games.map((game) => show(game)).join(' or ')}. Play it with that game.`,
    );
  return recording;
}
