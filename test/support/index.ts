import { createGame, EscapementError, playReplay } from 'escapement';
import { expect } from 'vitest';

export { seeded } from './seeded.js';

export const ASSETS = {
  images: {
    sheet: { url: 'sheet.png', width: 64, height: 32, frameWidth: 16, frameHeight: 16 },
    dot: 'dot.png',
  },
  sounds: { beep: 'beep.wav', tune: 'tune.wav' },
};

/** A game with nothing in it but what `setup` adds. */
export const blank = (setup = () => {}, { state = {}, tickRate, pauseKey, ...options } = {}) =>
  createGame(
    { name: 'test', state, tickRate, pauseKey, assets: ASSETS, setup },
    { capacity: 4096, ...options },
  );

/** A game under an earlier release's rules, which it can get only from a replay: here one of no ticks. */
export function underRules(rules, definition, { history, ...options } = {}) {
  const empty = createGame({ ...definition, setup() {} }, { capacity: 4096, ...options }).exportReplay();
  const replay = JSON.stringify({ ...JSON.parse(empty), rules, hash: null, digest: null });
  return playReplay(definition, replay, { history });
}

/** As `blank`, under the first release's rules. */
export const blankUnderRules1 = (setup = () => {}, { state = {}, saved } = {}) =>
  underRules(1, { name: 'test', state, assets: ASSETS, setup }, { saved });

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error(`Nothing was thrown by ${action}`);
}

/** The action must throw our error with this code, and leave the game as it was. */
export function expectRefusal(game, action, code, message = /./) {
  const before = game.hash();
  const error = thrownBy(action);
  expect(error, String(action)).toBeInstanceOf(EscapementError);
  expect(error.code, error.message).toBe(code);
  expect(error.message).toMatch(message);
  expect(game.hash(), `${action} changed the game`).toBe(before);
}

export function expectClose(actual, expected, tolerance = 1e-9, what = '') {
  const flat = (value) =>
    typeof value === 'number'
      ? [value]
      : Array.isArray(value)
        ? value.flatMap(flat)
        : Object.values(value).flatMap(flat);
  const [a, b] = [flat(actual), flat(expected)];
  expect(
    a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance),
    `${what} ${a} is not close to ${b}`,
  ).toBe(true);
}

export const range = (n) => Array.from({ length: n }, (_, i) => i);

/** The ways in which people's tools save text. */
export const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'a BOM in a string': (text) => `\ufeff${text}`,
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no BOM': (text) => Buffer.from(text, 'utf16le'),
  'an ArrayBuffer': (text) => new TextEncoder().encode(text).buffer,
};
