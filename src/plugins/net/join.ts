import { createGame, definePlugin, EscapementError, loadGame } from 'escapement';
import type { Game, GameDefinition, GameOptions } from 'escapement';
import { PROTOCOL_VERSION } from '../../protocol/messages.js';
import type { ClientMessage, Hello, RoomMessage } from '../../protocol/messages.js';
import { NAME, OPTIONS } from './plugin.js';
import type { JoinOptions, Match } from './session/match.js';
import { Session } from './session/session.js';

export type { JoinOptions, Match };

/** As much of a `WebSocket` as is used. */
interface Socket {
  onopen: (() => void) | null;
  onmessage: ((event: { data: unknown }) => void) | null;
  onclose: (() => void) | null;
  onerror: (() => void) | null;
  send(text: string): void;
  close(): void;
}

/** Joins a room. `start` makes the game, in a page or not. */
export async function join(
  given: GameDefinition,
  url: string,
  options: JoinOptions,
  start: (definition: GameDefinition, options: GameOptions) => Game | Promise<Game>,
): Promise<Match> {
  const definition = await loadGame(given);
  const plugin = definition.plugins!.find(({ name }) => name === NAME)!;
  const { players, version } = Reflect.get(plugin, OPTIONS) as { players: number; version: string };
  const game = { name: definition.name, version, players, tickRate: definition.tickRate ?? 60 };
  const hello: Hello = {
    protocol: PROTOCOL_VERSION,
    room: options.room,
    game,
    params: { ...options.params },
    password: options.password,
    secret: options.secret,
    spectator: options.spectator,
  };
  const socket = new (options.WebSocket ?? globalThis.WebSocket)(url) as Socket;
  const say = (message: ClientMessage): void => socket.send(JSON.stringify(message));
  const early: RoomMessage[] = [];
  const session = await new Promise<Session>((resolve, reject) => {
    socket.onopen = () => say(['hello', hello]);
    socket.onerror = socket.onclose = () =>
      reject(new EscapementError('connection-failed', 'joinRoom: no answer.'));
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(String(data)) as RoomMessage;
      if (message[0] === 'welcome') resolve(new Session(message[1], say));
      else if (message[0] === 'refused')
        reject(new EscapementError('connection-failed', `joinRoom: ${message[2]}`));
      else early.push(message);
    };
  });
  const online = definePlugin({
    name: NAME,
    install(game, host) {
      session.attach(game, host.conduct(session));
      return plugin.install(game, host, undefined);
    },
  });
  const plugins = definition.plugins!.map((each) => (each === plugin ? online : each));
  const { seed, params, player } = session.welcome;
  const made = await start({ ...definition, plugins }, { seed, params, saved: {} });
  session.begin();
  socket.onmessage = ({ data }) => session.hear(JSON.parse(String(data)) as RoomMessage);
  for (const message of early) session.hear(message);
  session.catchUp();
  return {
    game: made,
    player,
    status: 'playing',
    error: null,
    secret: session.welcome.secret,
    addedDelay: 0,
    get stats() {
      const { roundTrip, timeline } = session;
      const { rollbacks } = timeline;
      return { roundTrip, rollbacks, rerunTicks: 0, inputDelay: 2, reconnections: 0, bytesSent: 0 };
    },
    onDesync: () => () => undefined,
    onStatus: () => () => undefined,
    get confirmedTick() {
      return session.timeline.confirmed;
    },
    get desync() {
      return session.desync;
    },
    exportReplay: () => session.timeline.exportReplay(),
    close() {
      say(['bye']);
      socket.close();
    },
  };
}

/** Joins a room with no page, and resolves once the game has caught up with it. */
export function joinRoom<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  url: string,
  options: JoinOptions,
): Promise<Match<Game<State, Params, ImageName, SoundName>>> {
  return join(definition, url, options, createGame) as Promise<
    Match<Game<State, Params, ImageName, SoundName>>
  >;
}
