import type { Brush, ImageOutlines, Layer, Skin } from '../../components/extensions.js';
import type { Component } from '../../ecs/component.js';
import type { Rules } from '../../ecs/rules.js';
import type { Data } from '../../input/data.js';
import type { GameInput } from '../../input/events.js';
import type { SceneChange } from '../../kit/scenes.js';
import type { ImageAsset } from '../assets.js';
import type { Game } from '../game.js';
import type { Conduct, Conductor } from './conduct.js';
import type { Drive, Driver } from './drive.js';
import type { LocalScreen, Seat } from './seat.js';

/** Takes in a plugin's state, to sum it up alike on every JavaScript engine. */
export interface StateHasher {
  number(value: number): StateHasher;
  text(value: string): StateHasher;
  /** Each number of an array or a typed array. */
  numbers(values: ArrayLike<number>): StateHasher;
  /** A whole typed array, which is much quicker for a large one. Its type counts as well as its numbers. */
  array(values: ArrayBufferView & ArrayLike<number> & { readonly BYTES_PER_ELEMENT: number }): StateHasher;
}

/** A piece of a plugin's state, which is rewound, hashed and shown with the game's. */
export interface KeptState<Saved> {
  /** A copy that later changes leave alone. It may share what never changes. */
  save(): Saved;
  /** Puts a copy back, without changing it: it may be loaded many times. */
  load(saved: Saved): void;
  /** Default: all that `save` gives is hashed, which is slower. */
  hash?(hasher: StateHasher): unknown;
  /** The memory that a copy adds, for the history's budget. Default: that of all that `save` gives. */
  bytes?(): number;
  /** Large arrays, counted in `bytes`, that a copy made now may share with others. The history's budget counts each once. */
  shared?(): readonly ArrayBufferView[];
}

/** An `HTMLElement`, in a project that has the DOM's types. */
type PageElement = typeof globalThis extends { HTMLElement: { prototype: infer E } } ? E : never;

/** What a plugin's panel may do with the view that shows its game. */
export interface PanelView {
  /** The game that is shown now. */
  readonly game: Game;
  /** Aborted when the devtools are detached. */
  readonly signal: AbortSignal;
  /** As `view.seek`. */
  seek(tick: number): Promise<boolean>;
  /** As `view.restart`. */
  restart(options?: { params?: object; seed?: number }): void;
}

/** Draws over the game for the devtools, in world coordinates. */
export type DebugBrush = Pick<Brush, 'circle' | 'polygon' | 'line'>;

/** What a plugin has besides the game. All but `isFrozen`, `generation`, `unwatched`, `warn` and `own` are for `install` alone to call. */
export interface PluginHost {
  keep<Saved>(state: KeptState<Saved>): void;
  /** Adds a layer, behind the shapes. Returns the function that brings it in front of those there are. */
  layer(layer: Layer): () => void;
  /** Gives the rects that have the component a skin. */
  skin(component: Component, skin: Skin): void;
  /** @internal Makes the images that have the component collide as outlines. They are drawn and picked as before. */
  outlineImages(component: Component, outlines: ImageOutlines): void;
  /** Takes over the motion of the shapes that have the component, and their contacts with each other. One plugin in a game may. */
  drive(component: Component, driver: Driver): Drive;
  /**
   * Adds a player's devices and camera, for up to 16 players. `send` gets what is given to its `input.push`. From then on
   * `game.input` sums up the seats, and the game's own pointers, wheel and text count only if `onInput` hands them to one.
   */
  seat(send: (event: Required<GameInput>) => void): Seat;
  /** Says whose screen this is, by the order in which seats were added; `null` is a spectator's. A conductor's `seat` overrules it. */
  screen(seat: number | null): LocalScreen;
  /** Calls `listener` with each event of the game's own devices, as the game takes it in. */
  onInput(listener: (event: Required<GameInput>) => void): void;
  /** Takes over the game's input and its time. One plugin in a game may. */
  conduct(conductor: Conductor): Conduct;
  /** Returns a function that takes data from outside. It is recorded like input, and reaches `listener` in the next tick. */
  input<T extends Data>(listener: (data: T) => void): (data: T) => void;
  /** The definition's `params`, as it gives them. */
  readonly defaults: object;
  /** @internal The corrections that are in force. A game that plays an old replay lacks the later ones. */
  readonly rules: Rules;
  /** Makes one of `game.params` follow `read`, whose result must be part of the plugin's state. */
  param(name: string, read: () => Data): void;
  /** Calls `listener` when one scene is gone or frozen, just before the next is set up or goes on. */
  onScene(listener: (change: SceneChange) => void): void;
  /** Whether an entity lies under a pushed scene. A plugin's systems run on there, and must leave such entities alone. */
  isFrozen(id: number): boolean;
  /** Tells apart the entities that have had an id, and is 0 while none has it. Only compare it: a re-run gives other numbers. */
  generation(id: number): number;
  /**
   * In a page, gives `attach` an empty element that lies over the canvas and lets the pointer through. The function
   * that it returns is called after each frame, and must change no state. The element goes with the game.
   */
  overlay(attach: (element: PageElement) => () => void): void;
  /**
   * Adds a tab to the devtools. The function that `attach` returns is called after each frame, also while the tab is
   * hidden. After a reload or a restart, the new game's `attach` gets the same element, as the last one left it.
   */
  panel(title: string, attach: (element: PageElement, view: PanelView) => () => void): void;
  /** Adds a switch to the devtools' overlays. While that is on, `draw` is called after each frame, and must change no state. */
  debugDraw(title: string, draw: (brush: DebugBrush) => void): void;
  /** What the devtools show under the plugin's name. Default: what its kept states save. */
  inspect(describe: () => unknown): void;
  /** Runs code that reads a clock or the like, where no result depends on that, without its being reported. */
  unwatched<Result>(run: () => Result): Result;
  /** Adds to `game.warnings`. The same message is given once. */
  warn(message: string): void;
  /** Frees something outside the JavaScript heap with the game, and returns it. It must not refer to the game. */
  own<Resource extends { free(): void }>(resource: Resource): Resource;
}

/** The size of an image that a plugin paints, and how it is cut up and drawn. */
export type ImageLayout = Omit<ImageAsset, 'url'> & { readonly width: number; readonly height: number };

/** What a plugin's `load` is given. */
export interface LoadHost {
  /** The bytes of a file: from the network in a page, and from disk elsewhere. Replays notice a change in it, unless it is `art`, on which no result depends. */
  read(url: string | URL, options?: { readonly art?: boolean }): Promise<Uint8Array>;
  /** The same as text, from UTF-8 or UTF-16, without a byte-order mark. */
  text(url: string | URL): Promise<string>;
  /** Adds an image to the game's assets. Only a page calls `paint`, which gives a canvas of that size. */
  image(name: string, layout: ImageLayout, paint: () => Promise<PageElement>): void;
}

/** A feature that a game adds through its `plugins`. It holds no state itself, so any number of games can share it. */
export interface Plugin<Api = unknown, Loaded = unknown> {
  /** Stands for it in errors, replays and the devtools. */
  readonly name: string;
  /** Reads what it needs, once for any number of games, which must leave that unchanged. */
  load?(host: LoadHost): Loaded | Promise<Loaded>;
  /** Runs once for each game, before `setup`. What it returns is what `game.use` gives. */
  install(game: Game, host: PluginHost, loaded: Loaded): Api;
}
