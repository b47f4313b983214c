// Who may come into a room.
import type { Hello } from '../protocol/messages.js';
import { refuse } from '../protocol/refusal.js';
import { quote } from '../protocol/values.js';

/** A hello as it is kept. Its params are JSON text, since parsed ones can take twenty times the memory. */
export interface PackedHello extends Omit<Hello, 'params'> {
  readonly params: string;
}

export const pack = (hello: Hello): PackedHello => ({ ...hello, params: JSON.stringify(hello.params) });

export const paramsOf = ({ params }: PackedHello): Hello['params'] => JSON.parse(params) as Hello['params'];

/** Takes a time that depends only on the length of the guess. */
export function isSameSecret(guess: string, secret: string): boolean {
  let difference = guess.length ^ secret.length;
  for (let i = 0; i < guess.length; i++)
    difference |= guess.charCodeAt(i) ^ secret.charCodeAt(i % (secret.length || 1));
  return difference === 0;
}

function isSameData(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isSameData(Reflect.get(a, key), Reflect.get(b, key)))
  );
}

/** A password for a room that has none is wrong too, or its giver would believe that the match is private. */
export function checkPassword(room: PackedHello, { password = '' }: PackedHello): void {
  if (!isSameSecret(password, room.password ?? ''))
    refuse('password', 'The password is wrong or missing. Give the one that the room was made with, if any.');
}

const TERMS = [
  ['name', 'game'],
  ['version', 'version'],
  ['players', 'number of players'],
  ['tickRate', 'tick rate'],
] as const;

/** A client takes on the room's params, so only those that it asks for have to agree. */
export function checkTerms(room: PackedHello, hello: PackedHello): void {
  const { game } = hello;
  for (const [key, what] of TERMS) {
    if (game[key] !== room.game[key])
      refuse(
        'game',
        `The room's ${what} is ${quote(room.game[key])}, and yours is ${quote(game[key])}. Use the same game, or another room.`,
      );
  }
  const params = paramsOf(room);
  for (const [key, value] of Object.entries(paramsOf(hello))) {
    if (!Object.hasOwn(params, key) || !isSameData(value, params[key]))
      refuse(
        'game',
        `The room was made with other params: ${quote(key)} differs. Leave it out, or use another room.`,
      );
  }
}

export function refuseAsGone(): never {
  refuse('gone', 'The match is over, and its secrets no longer hold. Join anew, without a secret.');
}

/** Whoever comes back to a room that has gone must not be put in a new one, as if nothing had happened. */
export function checkMayOpen({ resume, secret }: PackedHello): void {
  if (resume || secret !== undefined) refuseAsGone();
}
