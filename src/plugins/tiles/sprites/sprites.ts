import { EscapementError } from 'escapement';
import type { Game, ImageOptions, ImageShape, PluginHost } from 'escapement';
import { isObject, BOOLEAN, checkOptions, must, NON_NEGATIVE, whole } from '../../rules.js';
import type { Rule } from '../../rules.js';
import type { SpriteSource } from './pack.js';
import { Player, shows, SpriteFrame, SpriteTag } from './player.js';

/** The options of `sprite`: those of `add.image`, and what it shows. Without an `anchor`, it takes the file's pivots. */
export interface SpriteOptions extends Omit<ImageOptions, 'source' | 'frame'> {
  /** A frame's name, or its number in the file, from 0. Default: the first. */
  frame?: string | number;
  /** A tag to start playing, in place of a `frame`. */
  tag?: string;
}

/** The part of the plugin that shows sprites. */
export interface Sprites {
  /** Puts a loaded sprite on the stage, in front of what is there. */
  readonly sprite: (name: string, options?: SpriteOptions) => ImageShape;
  /**
   * Plays a tag, or for `''` all the frames. Asking for the one that is playing does not restart it. `speed` multiplies
   * the file's. By default it loops, unless the file gives it a number of repeats.
   */
  readonly play: (shape: ImageShape, tag: string, options?: { speed?: number; loop?: boolean }) => void;
  /** Stops on a frame, given by its name or its number in the file. */
  readonly show: (shape: ImageShape, frame: string | number) => void;
  /** The name of a sprite's frame, its tag, and whether that has come to its end. One that was stopped has no tag. */
  readonly showing: (shape: ImageShape) => { frame: string | null; tag: string | null; ended: boolean };
}

const MAX_SPEED = 1e6;
const PLAY_RULES = {
  speed: [
    `from 0 to ${MAX_SPEED}`,
    (value) => NON_NEGATIVE[1](value) && (value as number) <= MAX_SPEED,
  ] as Rule,
  loop: BOOLEAN,
};
/** The most names that an error lists. */
const LISTED = 20;

function find(call: string, what: string, all: ReadonlyMap<string, number>, name: string, none = ''): number {
  const found = all.get(name);
  if (found !== undefined) return found;
  const names = [...all.keys()].filter((each) => each !== '');
  const more = names.length > LISTED ? ` and ${names.length - LISTED} more` : '';
  const remedy = names.length > 0 ? `Use one of: ${names.slice(0, LISTED).join(', ')}${more}.` : none;
  throw new EscapementError('unknown-name', `${call}: there is no ${what} "${String(name)}". ${remedy}`);
}

const findTag = (call: string, { tagNumbers }: SpriteSource, tag: string): number =>
  find(call, 'tag', tagNumbers, tag, "The file has none. The tag '' plays all its frames.");

const findFrame = (call: string, { frames, frameNumbers }: SpriteSource, frame: string | number): number =>
  typeof frame === 'number'
    ? must(call, 'the frame', frame, whole(0, frames.length - 1))
    : find(call, 'frame', frameNumbers, frame);

export function installSprites(
  game: Game,
  host: PluginHost,
  named: ReadonlyMap<string, SpriteSource>,
): Sprites {
  const sprites = Array.from(named.values(), (sprite) =>
    host.rules.separateSpriteTags ? sprite : (sprite.counted ?? sprite),
  );
  const numbers = new Map([...named.keys()].map((name, i) => [name, i]));
  // Without sprites there is no system, and every call fails before it needs one.
  const player = (sprites.length > 0 ? new Player(game, host, sprites) : undefined) as Player;

  function sourceOf(call: string, shape: ImageShape): SpriteSource {
    const isSprite =
      typeof shape?.has === 'function' &&
      (!shape.alive || (shape.has(SpriteFrame) && game.world.has(shape.id, SpriteFrame)));
    must(call, 'the shape', shape, ["one that this game's `sprite` made", () => isSprite]);
    if (!shape.alive)
      throw new EscapementError('dead-handle', `${call}: the shape has been removed. Check \`alive\` first.`);
    return sprites[game.world.columns(SpriteFrame).sprite[shape.id]];
  }

  return {
    sprite(name, given = {}) {
      const call = 'tiles.sprite';
      const sprite = find(call, 'sprite', numbers, name, 'Name its file in tiles({ sprites }).');
      const source = sprites[sprite];
      must(call, 'the options', given, ['an object', isObject]);
      const { frame: asked, tag: tagName, ...options } = given;
      if ('source' in options)
        throw new EscapementError('unknown-option', `${call}: unknown option "source". Use frame or tag.`);
      if (asked !== undefined && tagName !== undefined)
        throw new EscapementError('invalid-value', `${call}: it has both a frame and a tag. Give one.`);
      const tag = tagName === undefined ? -1 : findTag(call, source, tagName);
      const frame = tag < 0 ? findFrame(call, source, asked ?? 0) : source.tags[tag].at(0)[0];
      const first = source.frames[frame];
      const pivots = options.anchor === undefined && source.frames.some(({ pivot }) => pivot);
      const shape = game.add.image({
        ...options,
        source: first.source,
        frame: first.frame,
        ...(options.width === undefined &&
          options.height === undefined && { width: first.width, height: first.height }),
        ...(pivots && { anchor: first.pivot }),
      });
      shape.with(SpriteFrame, { sprite, frame, pivots });
      if (tag >= 0) player.play(shape, tag, 1, source.tags[tag].loops);
      return shape;
    },
    play(shape, name, options = {}) {
      const call = 'tiles.play';
      const source = sourceOf(call, shape);
      const tag = findTag(call, source, name);
      const { speed = 1, loop = source.tags[tag].loops } = checkOptions(call, options, PLAY_RULES);
      player.play(shape, tag, speed, loop);
    },
    show(shape, frame) {
      const index = findFrame('tiles.show', sourceOf('tiles.show', shape), frame);
      player.show(shape.without(SpriteTag), index);
    },
    showing(shape) {
      const { frames, tags } = sourceOf('tiles.showing', shape);
      const given = frames[shape.get(SpriteFrame).frame];
      const frame = shows(shape, given) ? given : frames.find((each) => shows(shape, each));
      const played = player.hasTag(shape) ? shape.get(SpriteTag) : null;
      return { frame: frame?.name ?? null, tag: played && tags[played.tag].name, ended: played?.wait === 0 };
    },
  };
}
