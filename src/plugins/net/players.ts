import type { Data, Game, GameInput, PluginHost, Seat } from 'escapement';
import type { Row } from '../../protocol/messages.js';
import { JOIN, LEAVE, ROW_TYPES, toEvent, toRow } from '../../protocol/rows.js';
import { FUNCTION, must } from '../rules.js';
import { pointerOwner, shareDevices } from './keyboard.js';
import type { KeyMaps } from './keyboard.js';
import { Presence } from './presence.js';
import type { Multiplayer, Player } from './types.js';

/** The message by which a player's event arrives: the player, and then a row. With no data, it says that the game is online. */
export const MESSAGE = 'net';
/** The names of this plugin's own messages, which no player may send. */
const RESERVED = /^net(:|$)/;

const isIndex = (value: unknown, list: readonly unknown[]): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < list.length;

const isRow = (row: unknown): row is Row =>
  Array.isArray(row) && isIndex(row[0], ROW_TYPES) && row.length <= ROW_TYPES[row[0]].length;

export function installPlayers(game: Game, host: PluginHost, maps: KeyMaps): Multiplayer {
  let online = false;
  /** While a player's message is being heard. */
  let sender: Player | undefined;
  host.keep({ save: () => online, load: (saved) => void (online = saved) });
  const presence = new Presence(game, host);
  const local = host.screen(pointerOwner(maps));
  const seats: Seat[] = maps.map((_, index) =>
    host.seat((event) => {
      const row = toRow(event);
      if (row) game.send(MESSAGE, [index, row as Data]);
    }),
  );
  const players = Object.freeze(
    seats.map(({ input, camera, show, play, emit }, index) =>
      Object.freeze<Player>({
        index,
        get present() {
          return presence.has(index);
        },
        get returning() {
          return presence.isReturning(index);
        },
        input,
        camera,
        show(shape) {
          show(shape);
          return shape;
        },
        play,
        emit,
      }),
    ),
  );

  /** A listener that trips over what one player has sent does so on every screen, and must not end the match for all. */
  function hear(index: number, name: unknown, data: Data = null): void {
    if (typeof name !== 'string' || name === '' || RESERVED.test(name) || !presence.has(index)) return;
    sender = players[index];
    try {
      seats[index].tell(name, data);
    } catch (error) {
      const cause = error instanceof Error ? error.message : 'it threw';
      host.warn(
        `a listener failed on a player's message "${name.slice(0, 40)}", and the game went on. Check the data before using it. The cause: ${cause}`,
      );
    } finally {
      sender = undefined;
    }
  }

  function take(index: number, row: Row): void {
    if (row[0] === JOIN || row[0] === LEAVE) {
      if (row[0] === JOIN) presence.join(index);
      else {
        seats[index].apply({ type: 'blur' });
        presence.leave(index);
      }
      presence.announce();
    } else if (ROW_TYPES[row[0]][0] === 'message') hear(index, row[1], row[2]);
    else seats[index].apply(toEvent(row) as GameInput);
  }

  game.onMessage(MESSAGE, (data) => {
    if (data === null && game.tick === 0) {
      online = true;
      for (const seat of seats) seat.separate();
    } else if (Array.isArray(data) && isIndex(data[0], seats) && isRow(data[1])) take(data[0], data[1]);
  });
  const share = shareDevices(host, seats, maps);
  host.onInput((event) => online || share(event));
  // The page keeps for itself the keys that a game has never asked about.
  for (const map of maps) for (const code of map.keys()) game.input.isDown(code);

  const begin = (): void => {
    if (game.tick === 0 && !online) for (const { index } of players) presence.join(index);
    presence.announce();
  };
  game.system('net:seats', begin, { before: 'timers' });
  game.system('net:scenes', () => presence.announce(), { after: 'engine:scenes' });

  return {
    players,
    screen: Object.freeze({
      get player() {
        return players[local.seat ?? -1] ?? null;
      },
      storage: local.storage,
    }),
    onJoin: (listener) => presence.watch('onJoin', true, players, listener),
    onLeave: (listener) => presence.watch('onLeave', false, players, listener),
    onMessage(name, listener) {
      must('onMessage', 'the listener', listener, FUNCTION);
      return game.onMessage(name, (data) => {
        const from = sender ?? (online ? undefined : players[pointerOwner(maps)]);
        return from && listener(data as never, from);
      });
    },
  };
}
