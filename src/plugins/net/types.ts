import type { Camera, Data, Input, LocalScreen, Shape, SoundOptions } from 'escapement';

/** One seat at a game. */
export interface Player {
  /** Its place in `players`. */
  readonly index: number;
  /** Whether someone has joined, and not left. */
  readonly present: boolean;
  /** Whether its latest join was a return to the seat, as after a cut or a reload. It is `false` for someone new. */
  readonly returning: boolean;
  /** Its keys, pointers and gamepads. Actions that are bound on `game.input` hold here too. */
  readonly input: Input;
  /** The view on its screen. Until it is moved or made to follow, it shows what `game.camera` does. */
  readonly camera: Camera;
  /** Keeps a shape or a group off the screens of players who have not been shown it, and returns it. */
  readonly show: <S extends Shape>(shape: S) => S;
  /** Plays a sound on its screen alone. */
  readonly play: (name: string, options?: Omit<SoundOptions, 'loop'>) => void;
  /** As `game.emit`, on its screen alone. */
  readonly emit: (name: string, data?: Data) => void;
}

/** This screen, for code outside ticks. In `setup` and in ticks it gives the same answers on all, and a warning. */
export interface PlayerScreen {
  /** Whose it is: with no server, the player who has the pointer. It is `null` for a spectator, and within a tick. */
  readonly player: Player | null;
  /** The values that this page has saved. Within a tick, `get` gives the fallback and `set` does nothing. */
  readonly storage: LocalScreen['storage'];
}

/** What `game.use(multiplayer(…))` gives. Listeners go with their scene, and each call returns the function that stops one. */
export interface Multiplayer {
  /** Every seat, taken or not. */
  readonly players: readonly Player[];
  /** What differs from one screen to the next. */
  readonly screen: PlayerScreen;
  /** Calls `listener` in the tick in which a player joins, before the game's systems, and for those who are there already. */
  readonly onJoin: (listener: (player: Player) => void) => () => void;
  /** Calls `listener` in the tick in which a player leaves, before the game's systems. */
  readonly onLeave: (listener: (player: Player) => void) => () => void;
  /** As `game.onMessage`, for what a player's screen gives to `game.send`, with that player. */
  readonly onMessage: <T extends Data = Data>(
    name: string,
    listener: (data: T, sender: Player) => void,
  ) => () => void;
}
