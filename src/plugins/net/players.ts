import type { Camera, Data, Game, GameInput, Input, PluginHost, Seat } from 'escapement';
import type { Row } from '../../protocol/messages.js';
import { JOIN, LEAVE, toEvent, toRow } from '../../protocol/rows.js';

/** The message by which a player's event arrives: the player, and then a row. With no data, it says that the game is online. */
export const MESSAGE = 'net';
const [JOINED, LEFT] = ['net:join', 'net:leave'];

/** One seat at a game. */
export interface Player {
  /** Its place in `players`. */
  readonly index: number;
  /** Whether someone has joined, and not left. */
  readonly present: boolean;
  /** Its keys, pointers and gamepad. */
  readonly input: Input;
  /** The view on its screen. */
  readonly camera: Camera;
}

/** What `game.use(multiplayer(…))` gives. */
export interface Multiplayer {
  /** Every seat, taken or not. */
  readonly players: readonly Player[];
  /** Calls `listener` in the tick in which a player joins. Returns the function that stops it. */
  readonly onJoin: (listener: (player: Player) => void) => () => void;
  /** The same for one that leaves. */
  readonly onLeave: (listener: (player: Player) => void) => () => void;
}

export function installPlayers(game: Game, host: PluginHost, count: number): Multiplayer {
  let state = { online: false, present: 0 };
  host.keep({ save: () => state, load: (saved) => void (state = saved) });
  const seats: Seat[] = Array.from({ length: count }, (_, index) =>
    host.seat((event) => game.send(MESSAGE, [index, toRow(event) as Data])),
  );
  const players = Object.freeze(
    seats.map(({ input, camera }, index): Player =>
      Object.freeze({
        index,
        input,
        camera,
        get present() {
          return (state.present & (1 << index)) !== 0;
        },
      }),
    ),
  );

  function setPresent(index: number, present: boolean): void {
    state = { ...state, present: present ? state.present | (1 << index) : state.present & ~(1 << index) };
    if (!present) seats[index].apply({ type: 'blur' }, false);
    game.send(present ? JOINED : LEFT, index);
  }

  game.onMessage<readonly [number, Row] | null>(MESSAGE, (data) => {
    if (data === null) return void (state = { ...state, online: true });
    const [index, row] = data;
    if (row[0] === JOIN || row[0] === LEAVE) return setPresent(index, row[0] === JOIN);
    seats[index].apply(toEvent(row) as GameInput, true);
  });
  host.onInput((event) => seats[event.type === 'gamepad' ? event.index : 0]?.apply(event, false));
  const seatAll = (): void => {
    if (game.tick === 0 && !state.online) for (const { index } of players) setPresent(index, true);
  };
  game.system('net:seats', seatAll, { before: 'timers' });

  const hear = (name: string) => (listener: (player: Player) => void) =>
    game.onMessage<number>(name, (index) => listener(players[index]));
  return { players, onJoin: hear(JOINED), onLeave: hear(LEFT) };
}
