import { Slicing, Tiling } from '../components/paint.js';
import { IMAGE, Playback, Sprite } from '../components/shape.js';
import type { ImageInfo } from '../components/shape.js';
import type { Values } from '../ecs/component.js';
import * as check from '../errors/check.js';
import { parseColor } from '../math/color.js';
import type { Color } from '../math/color.js';
import { Framed } from './framed.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { toSlice } from './slice.js';
import type { Slice } from './slice.js';

/** The options of `add.image`. */
export interface ImageOptions<ImageName extends string = string> extends ShapeOptions {
  /** A name from `assets.images`. */
  source: ImageName;
  /** The default is the size of one frame. Given only one of the two, the other keeps the proportions. */
  width?: number;
  height?: number;
  /** The cell of a sprite sheet, counted row by row from 0. */
  frame?: number;
  flipX?: boolean;
  flipY?: boolean;
  tint?: Color | null;
  /** Nine-slice: the margins, in the source's pixels, that keep their size while the rest stretches. */
  slice?: number | Partial<Slice> | null;
  /** Tiles the picture over its size, in place of stretching it. */
  repeat?: boolean;
  /** The default is the size of one frame. Given only one of the two, the other keeps the proportions. */
  tileWidth?: number;
  tileHeight?: number;
  /** Where the top left of one tile lies. Default: 0. */
  tileX?: number;
  tileY?: number;
}

function checkFrame(
  call: string,
  frame: number,
  { width, height, frameWidth, frameHeight }: ImageInfo,
): number {
  // A sheet whose size is not known, as without a browser, is taken on trust.
  const count = Math.floor(width / frameWidth) * Math.floor(height / frameHeight);
  return check.integer(call, 'the frame', frame, 0, count > 0 ? count - 1 : 0xffff);
}

/** A picture, or one frame of a sprite sheet. It is picked and collides as its frame. */
export class ImageShape<ImageName extends string = string> extends Framed {
  /** The name of its image. Setting another shows its first frame at the same size. */
  get source(): string {
    return this.info('source').name;
  }

  set source(name: ImageName) {
    if (name !== this.source)
      this.set(Sprite, { source: this.ref.stage.imageIndex('source', name), frame: 0 }).stop();
  }

  /** The cell of the sheet that it shows. Setting it stops any animation. */
  get frame(): number {
    return this.ref.stage.data.sprite.frame[this.ref.live('frame')];
  }

  set frame(value: number) {
    const { data } = this.ref.stage;
    data.sprite.frame[this.id] = checkFrame('frame', value, this.info('frame'));
    data.sprites.changed(this.id);
    if (data.frames.size > 0) this.stop();
  }

  /** Whether the picture is mirrored left to right within its frame. */
  get flipX(): boolean {
    return this.get(Sprite).flipX;
  }

  set flipX(value: boolean) {
    this.set(Sprite, { flipX: check.boolean('flipX', 'the value', value) });
  }

  /** Whether the picture is upside down within its frame. */
  get flipY(): boolean {
    return this.get(Sprite).flipY;
  }

  set flipY(value: boolean) {
    this.set(Sprite, { flipY: check.boolean('flipY', 'the value', value) });
  }

  /** The colour that the picture is multiplied by: another name for its `fill`. */
  get tint(): string | null {
    return this.fill;
  }

  set tint(color: Color | null) {
    this.fill = color;
  }

  /** The margins, in the source's pixels, that keep their size while the rest stretches; or `null`. */
  get slice(): Slice | null {
    const { slicings } = this.ref.stage.data;
    return slicings.has(this.ref.live('slice')) ? Object.freeze(slicings.read(this.id)) : null;
  }

  set slice(value: number | Partial<Slice> | null) {
    this.putOrDrop('slice', Slicing, toSlice('slice', value, this.info('slice')));
  }

  /** Whether the picture is tiled over its size. With a `slice`, the sides and the middle are. */
  get repeat(): boolean {
    return this.ref.stage.data.repeats(this.ref.live('repeat'));
  }

  set repeat(value: boolean) {
    if (check.boolean('repeat', 'the value', value) !== this.repeat)
      this.put('repeat', Tiling, { repeat: value });
  }

  /** The width of a tile, while it repeats. */
  get tileWidth(): number {
    return this.ref.stage.data.tileSizeOf(this.ref.live('tileWidth'), true);
  }

  set tileWidth(value: number) {
    this.put('tileWidth', Tiling, { width: check.positive('tileWidth', 'the width', value) });
  }

  /** The height of a tile. */
  get tileHeight(): number {
    return this.ref.stage.data.tileSizeOf(this.ref.live('tileHeight'), false);
  }

  set tileHeight(value: number) {
    this.put('tileHeight', Tiling, { height: check.positive('tileHeight', 'the height', value) });
  }

  /** Where the left of one tile lies in its frame. Raising it scrolls the picture to the right. */
  get tileX(): number {
    const { tilings } = this.ref.stage.data;
    return tilings.has(this.ref.live('tileX')) ? tilings.columns.x[this.id] : 0;
  }

  set tileX(value: number) {
    this.put('tileX', Tiling, { x: check.finite('tileX', 'the value', value) });
  }

  /** Where the top of one tile lies. Raising it scrolls the picture down. */
  get tileY(): number {
    const { tilings } = this.ref.stage.data;
    return tilings.has(this.ref.live('tileY')) ? tilings.columns.y[this.id] : 0;
  }

  set tileY(value: number) {
    this.put('tileY', Tiling, { y: check.finite('tileY', 'the value', value) });
  }

  /** Whether an animation is running. */
  get playing(): boolean {
    return this.ref.stage.data.frames.get(this.ref.live('playing')) !== undefined;
  }

  /** Shows frames in turn, by default at 10 a second and looping. Asking for those that are playing does not restart them. */
  play(frames: readonly number[], options: { fps?: number; loop?: boolean } = {}): this {
    const { fps = 10, loop = true } = check.options('play', options, ['fps', 'loop']);
    const info = this.info('play');
    if (!Array.isArray(frames) || frames.length === 0)
      check.expected('play', 'the frames', 'an array that is not empty', frames);
    for (const frame of frames) checkFrame('play', frame, info);
    const { data } = this.ref.stage;
    const playing = data.frames.get(this.id);
    this.with(Playback, {
      fps: check.positive('play', 'fps', fps),
      loop: check.boolean('play', 'loop', loop),
    });
    if (playing?.length === frames.length && playing.every((frame, i) => frame === frames[i])) return this;
    data.frames.set(this.id, [...frames]);
    return this.set(Sprite, { frame: frames[0] }).set(Playback, { ticks: 0 });
  }

  /** Stops on the current frame. */
  stop(): this {
    this.ref.stage.world.detach(this.ref.live('stop'), this.ref.stage.world.store(Playback));
    return this;
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { ...super.details(), source: this.source };
  }

  private info(call: string): ImageInfo {
    const { images, sprite } = this.ref.stage.data;
    return images[sprite.source[this.ref.live(call)]];
  }
}

function tilingOf(call: string, options: ImageOptions): Values<(typeof Tiling)['fields']> | null {
  const { repeat = false, tileX = 0, tileY = 0, tileWidth, tileHeight } = options;
  if (repeat === false && tileX === 0 && tileY === 0 && tileWidth === undefined && tileHeight === undefined)
    return null;
  return {
    repeat: check.boolean(call, 'repeat', repeat),
    x: check.finite(call, 'tileX', tileX),
    y: check.finite(call, 'tileY', tileY),
    width: tileWidth === undefined ? 0 : check.positive(call, 'tileWidth', tileWidth),
    height: tileHeight === undefined ? 0 : check.positive(call, 'tileHeight', tileHeight),
  };
}

export const imageRecipe = recipe<ImageOptions>(
  IMAGE,
  [
    'source',
    'width',
    'height',
    'frame',
    'flipX',
    'flipY',
    'tint',
    'slice',
    'repeat',
    'tileWidth',
    'tileHeight',
    'tileX',
    'tileY',
  ],
  (stage, call, options) => {
    const source = stage.imageIndex(call, options.source);
    const info = stage.data.images[source];
    const given = (key: 'width' | 'height'): number | undefined =>
      options[key] === undefined ? undefined : check.nonNegative(call, key, options[key]);
    const width =
      given('width') ?? ((given('height') ?? info.frameHeight) * info.frameWidth) / info.frameHeight;
    const height = given('height') ?? (width * info.frameHeight) / info.frameWidth;
    const frame = checkFrame(call, options.frame ?? 0, info);
    const flipX = check.boolean(call, 'flipX', options.flipX ?? false);
    const flipY = check.boolean(call, 'flipY', options.flipY ?? false);
    const tint = options.tint == null ? undefined : parseColor(call, options.tint);
    const slice = toSlice(call, options.slice ?? null, info);
    const tiling = tilingOf(call, options);
    return (id) => {
      stage.world.add(id, Sprite, { source, frame, flipX, flipY });
      stage.setFrame(id, 0, 0, width, height);
      if (slice) stage.world.add(id, Slicing, slice);
      if (tiling) stage.world.add(id, Tiling, tiling);
      if (tint === undefined) return;
      stage.data.style.fill[id] = tint;
      stage.data.style.filled[id] = 1;
    };
  },
);
