import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { GAME_OPTIONS, toBudget, toConditions } from '../game/conditions.js';
import type { GameOptions } from '../game/conditions.js';
import type { GameDefinition } from '../game/definition.js';
import type { Game } from '../game/game.js';
import { loadGame } from '../game/plugins/load.js';
import { FileWatcher } from './file-watcher.js';
import { Host } from './host.js';
import { loadAssets } from './loader.js';
import type { RendererName } from './open-backend.js';
import { completeBackend, loadBackend } from './open-backend.js';
import { createFrame } from './surface.js';

/** How to put a game in a page. Without a `seed` it gets a fresh one, and without `saved`, the page's values. */
export interface MountOptions<Params extends object = object> extends GameOptions<Params> {
  /** `'auto'`, the default, takes WebGL2 where there is one, and Canvas 2D elsewhere. */
  renderer?: RendererName | 'auto';
  /** Whether the loop starts at once. Default: `true`. */
  autoStart?: boolean;
}

/** A game in a page. */
export class View<
  State extends object = object,
  Params extends object = object,
  ImageName extends string = string,
  SoundName extends string = string,
> {
  readonly #host: Host;

  /** @internal */
  constructor(host: Host) {
    this.#host = host;
  }

  /** @internal */
  get host(): Host {
    return this.#host;
  }

  /** The game. After `reload` it is a new one, so ask again. */
  get game(): Game<State, Params, ImageName, SoundName> {
    return this.#host.runtime.game as Game<State, Params, ImageName, SoundName>;
  }

  /** The canvas that it is drawn on. */
  get canvas(): HTMLCanvasElement {
    return this.#host.surface.canvas;
  }

  /** The back end in use. */
  get renderer(): RendererName {
    return this.#host.surface.renderer;
  }

  /** Aborted when the view is destroyed. */
  get signal(): AbortSignal {
    return this.#host.signal;
  }

  /** Stops the loop and goes to a tick, over several frames if it is far. Resolves to `false` if another seek overtakes it. */
  seek(tick: number): Promise<boolean> {
    return this.#host.seek(tick);
  }

  /** Begins a new game at tick 0. A seed or a param that is not given stays as it was. If `setup` throws, the old game stays. */
  restart(options: Pick<GameOptions<Params>, 'params' | 'seed'> = {}): void {
    this.#host.restart(check.options('view.restart', options, ['params', 'seed']));
  }

  /** Draws now, without waiting for the next frame. */
  render(): void {
    this.#host.draw();
  }

  /** Runs the input so far through a new definition, up to the same tick. If that fails it rejects, and the old game stays. */
  reload(definition: GameDefinition): Promise<void> {
    return this.#host.reload(definition);
  }

  /** Stops the game, and removes all that it put in the page. */
  destroy(): void {
    this.#host.destroy();
  }
}

/** Loads a game's assets, puts a canvas in `element`, as large as fits, and runs the game. */
export async function mount<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  element: HTMLElement | null,
  options: MountOptions<NoInfer<Params>> = {},
): Promise<View<State, Params, ImageName, SoundName>> {
  const call = 'mount';
  if (typeof document === 'undefined')
    fail('invalid-state', call, 'there is no page here. Use createGame, which needs none.');
  if (!(element instanceof HTMLElement) || element instanceof HTMLCanvasElement)
    return check.expected(call, 'the element', 'a container in the page, such as a <div>', element);
  const {
    renderer = 'auto',
    autoStart = true,
    ...given
  } = check.options(call, options, [...GAME_OPTIONS, 'renderer', 'autoStart']);
  check.oneOf(call, 'renderer', renderer, ['auto', 'webgl2', 'canvas2d']);
  check.boolean(call, 'autoStart', autoStart);
  toConditions(call, definition, given);
  const budget = toBudget(call, given.history);

  const frame = createFrame(element, definition.width ?? 800, definition.height ?? 600);
  let host: Host | undefined;
  const watcher = import.meta.hot ? new FileWatcher(definition) : undefined;
  try {
    // Plugins may add images.
    const loading = loadGame(definition, { read: watcher?.read });
    const [ready, loaded, open] = await Promise.all([
      loading,
      loading.then(({ assets }) => loadAssets(assets ?? {}, frame)),
      loadBackend(renderer),
    ]);
    const seed = given.seed ?? crypto.getRandomValues(new Uint32Array(1))[0];
    host = new Host(frame, await open(), loaded, { ...given, seed });
    host.start(ready, budget);
    if (watcher) host.watch(watcher);
    await completeBackend(host.surface.backend);
  } catch (error) {
    host?.destroy();
    frame.remove();
    // There is no game to keep, so a mended file starts the page again.
    if (watcher) watcher.onChange = () => location.reload();
    throw error;
  }
  if (autoStart) host.runtime.loop.start();
  return new View(host);
}
