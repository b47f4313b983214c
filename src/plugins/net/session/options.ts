import { createGame, EscapementError } from 'escapement';
import type { GameDefinition, Plugin } from 'escapement';
import { MAX_NAME } from '../../../protocol/limits.js';
import { PROTOCOL_REVISION, PROTOCOL_VERSION } from '../../../protocol/messages.js';
import type { Hello } from '../../../protocol/messages.js';
import { readClientMessage } from '../../../protocol/read.js';
import { BOOLEAN, checkOptions, FUNCTION, isObject, must, OBJECT } from '../../rules.js';
import type { Rule, Rules } from '../../rules.js';
import { OPTIONS } from '../plugin.js';
import type { JoinOptions } from './match.js';

export const CALL = 'joinRoom';

const text = (least: number): Rule => [
  `a string of ${least} to ${MAX_NAME} characters`,
  (value) => typeof value === 'string' && value.length >= least && value.length <= MAX_NAME,
];
const ADDRESS: Rule = [
  'a WebSocket address such as "ws://127.0.0.1:2567"',
  (value) => typeof value === 'string' && /^(ws|http)s?:\/\/[^\s/?#]+[^\s#]*$/i.test(value),
];
const RULES: Rules<JoinOptions> = {
  room: text(1),
  WebSocket: ['a class like WebSocket', FUNCTION[1]],
  password: text(0),
  secret: text(1),
  spectator: BOOLEAN,
  params: OBJECT,
  onProgress: FUNCTION,
  signal: ['an AbortSignal', (value) => isObject(value) && typeof value.addEventListener === 'function'],
};

/** Returns the address as text, since a `URL` will do too. */
export function checkJoin(url: string, options: JoinOptions): string {
  const address = must(CALL, 'the URL', (url as { href?: string } | undefined)?.href ?? url, ADDRESS);
  must(CALL, 'room', checkOptions(CALL, options, RULES).room, RULES.room);
  if (options.spectator && options.secret !== undefined)
    throw new EscapementError(
      'invalid-value',
      `${CALL}: a spectator has no seat to regain. Drop secret or spectator.`,
    );
  return address;
}

export function multiplayerOf({ plugins, name }: GameDefinition): Plugin {
  const plugin = plugins?.find((each) => OPTIONS in each);
  if (plugin) return plugin;
  throw new EscapementError(
    'invalid-value',
    `${CALL}: the game ${JSON.stringify(name)} has no players. Add multiplayer({ players }) to its plugins.`,
  );
}

/** What to say first. It is checked here as the room will check it, so that a mistake makes no room. */
export function helloFor(definition: GameDefinition, options: JoinOptions): Hello {
  const { name, tickRate = 60 } = definition;
  const { room, password, secret, spectator, params = {} } = options;
  const terms = Reflect.get(multiplayerOf(definition), OPTIONS) as { players: number; version: string };
  const game = { name, version: terms.version, players: terms.players, tickRate };
  const speaks = { protocol: PROTOCOL_VERSION, revision: PROTOCOL_REVISION };
  const hello = { ...speaks, room, game, params, password, secret, spectator } as Hello;
  try {
    if (options.params) createGame({ name, params: definition.params, capacity: 1, setup() {} }, { params });
    readClientMessage(JSON.stringify(['hello', hello]));
  } catch (error) {
    const code = error instanceof EscapementError ? error.code : 'invalid-value';
    throw new EscapementError(code, `${CALL}: ${(error as Error).message.replace(/^createGame: /, '')}`);
  }
  return hello;
}
