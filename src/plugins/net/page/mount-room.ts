import type { Game, GameDefinition } from 'escapement';
import { mount } from 'escapement/browser';
import type { MountOptions, View } from 'escapement/browser';
import { containerOf } from '../../container.js';
import { BOOLEAN, FUNCTION, must, OBJECT, oneOf } from '../../rules.js';
import { join } from '../join.js';
import type { JoinOptions, Match } from '../join.js';
import { NAME } from '../plugin.js';

/** The options of `joinRoom`, and the `renderer` of `mount`. */
export interface MountRoomOptions extends JoinOptions, Pick<MountOptions, 'renderer'> {
  /** When every seat is taken, joins as a spectator and tells the player so, in place of failing. */
  readonly watchIfFull?: boolean;
}

/** A place in a room, shown in a page. */
export interface MountedMatch<
  State extends object = object,
  Params extends object = object,
  ImageName extends string = string,
  SoundName extends string = string,
> extends Match<Game<State, Params, ImageName, SoundName>> {
  /** Destroying it leaves the room. */
  readonly view: View<State, Params, ImageName, SoundName>;
}

/** A path or an `http:` address becomes the WebSocket address of the same place. Anything else is for `join` to judge. */
function resolve(url: string): string {
  try {
    const isOfPage = typeof url === 'string' && /^(\.{0,2}\/|https?:)/i.test(url);
    return isOfPage ? new URL(url, document.baseURI).href.replace(/^http/, 'ws') : url;
  } catch {
    return url;
  }
}

/** Joins a room, puts its game in `element`, and resolves once that has caught up. The player is told there how the connection stands. */
export async function mountRoom<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  element: HTMLElement | null,
  url: string,
  options: MountRoomOptions,
): Promise<MountedMatch<State, Params, ImageName, SoundName>> {
  const call = 'mountRoom';
  const container = containerOf(call, element, 'joinRoom');
  must(call, 'the definition', definition, OBJECT);
  const { renderer = 'auto', ...rest } = must(call, 'the options', options, OBJECT);
  must(call, 'renderer', renderer, oneOf(['auto', 'webgl2', 'canvas2d']));
  if (rest.watchIfFull !== undefined) must(call, 'watchIfFull', rest.watchIfFull, BOOLEAN);
  for (const key of ['onProgress', 'WebSocket'] as const)
    if (rest[key] !== undefined) must(call, key, rest[key], FUNCTION);
  const address = resolve(url);
  // The page's code is handed what it calls. If it imported from the chunk that awaits this, each would wait for the other.
  const { openRoom } = await import('./open-room.js');
  const match = await openRoom(definition, container, address, rest, {
    plugin: NAME,
    join: (given, start) => join(definition, address, given, start),
    mount: (online, conditions) => mount(online, container, { ...conditions, renderer }),
  });
  return match as MountedMatch<State, Params, ImageName, SoundName>;
}
