import type { Columns, Component, Fields } from '../ecs/component.js';
import { Pool } from '../ecs/pool.js';
import type { Store } from '../ecs/store.js';
import { Table } from '../ecs/table.js';
import type { World } from '../ecs/world.js';
import { Emitter } from './emitter.js';
import { Extensions } from './extensions.js';
import type { ImageOutlines, Skin } from './extensions.js';
import { Order, Parallax, PointerTarget } from './layering.js';
import { Blending, Clipping, Slicing, Tiling } from './paint.js';
import type { Ramp } from './paint.js';
import { REFORMED, ShapeChanges, TURNED } from './shape-changes.js';
import {
  Border,
  Outline,
  Playback,
  RECT,
  Segment,
  Shape,
  Sprite,
  Style,
  Sweep,
  Text,
  Trail,
  Transform,
} from './shape.js';
import type { ImageInfo, TextLayout } from './shape.js';

export type StoreOf<C extends Component> = Store<C['fields']>;
export type ColumnsOf<C extends Component> = Columns<C['fields']>;

/** Everything that describes the shapes of one world, gathered for the code that reads it. */
export class ShapeData {
  readonly shapes: StoreOf<typeof Shape>;
  readonly transforms: StoreOf<typeof Transform>;
  readonly styles: StoreOf<typeof Style>;
  readonly borders: StoreOf<typeof Border>;
  readonly orders: StoreOf<typeof Order>;
  readonly parallaxes: StoreOf<typeof Parallax>;
  readonly pointerTargets: StoreOf<typeof PointerTarget>;
  readonly blendings: StoreOf<typeof Blending>;
  readonly clippings: StoreOf<typeof Clipping>;
  readonly slicings: StoreOf<typeof Slicing>;
  readonly tilings: StoreOf<typeof Tiling>;
  readonly emitters: StoreOf<typeof Emitter>;
  readonly sprites: StoreOf<typeof Sprite>;
  readonly shape: ColumnsOf<typeof Shape>;
  readonly transform: ColumnsOf<typeof Transform>;
  readonly style: ColumnsOf<typeof Style>;
  private readonly segmentStore: StoreOf<typeof Segment>;
  private readonly sweepStore: StoreOf<typeof Sweep>;
  private readonly outlineStore: StoreOf<typeof Outline>;
  private readonly trailStore: StoreOf<typeof Trail>;
  private readonly textStore: StoreOf<typeof Text>;
  readonly sprite: ColumnsOf<typeof Sprite>;
  readonly vertices: Pool<Float64Array>;
  readonly trails: Pool<Float64Array>;
  readonly particles: Pool<Float64Array>;
  readonly names: Table<string>;
  readonly texts: Table<TextLayout>;
  readonly frames: Table<readonly number[]>;
  readonly ramps: Table<Ramp>;
  /** Changes whenever a shape's own geometry does, and is never reused: the key for caches of it. */
  readonly revision: Uint32Array;
  /** Set on a shape that has jumped, so that drawing does not interpolate. Not simulation state. */
  readonly jumped: Uint8Array;
  readonly changes: ShapeChanges;
  readonly extensions = new Extensions();
  revisions = 0;

  constructor(
    readonly world: World,
    readonly images: readonly ImageInfo[],
  ) {
    this.shapes = world.store(Shape);
    this.transforms = world.store(Transform);
    this.styles = world.store(Style);
    this.borders = world.store(Border);
    this.orders = world.store(Order);
    this.parallaxes = world.store(Parallax);
    this.pointerTargets = world.store(PointerTarget);
    this.blendings = world.store(Blending);
    this.clippings = world.store(Clipping);
    this.slicings = world.store(Slicing);
    this.tilings = world.store(Tiling);
    this.shape = this.shapes.columns;
    this.transform = this.transforms.columns;
    this.style = this.styles.columns;
    this.segmentStore = world.store(Segment);
    this.sweepStore = world.store(Sweep);
    this.outlineStore = world.store(Outline);
    this.trailStore = world.store(Trail);
    this.textStore = world.store(Text);
    this.sprite = (this.sprites = world.store(Sprite)).columns;
    this.vertices = world.keep(new Pool(world.store(Outline), new Float64Array(64)), 'vertices');
    this.trails = world.keep(new Pool(world.store(Trail), new Float64Array(64)), 'pen trails');
    this.particles = world.keep(
      new Pool((this.emitters = world.store(Emitter)), new Float64Array(64)),
      'particles',
    );
    this.names = world.keep(
      new Table<string>(
        this.styles,
        (hasher, name) => hasher.text(name),
        (name) => name.length * 2,
      ),
      'name',
    );
    this.texts = world.keep(
      new Table<TextLayout>(
        world.store(Text),
        (hasher, { text, font }) => hasher.text(text).text(font),
        ({ text, lines }) => text.length * 4 + lines.length * 120,
      ),
      'label text',
    );
    this.frames = world.keep(
      new Table<readonly number[]>(world.store(Playback), (hasher, frames) =>
        frames.forEach((frame) => hasher.int(frame)),
      ),
      'sprite frames',
    );
    this.ramps = world.keep(
      new Table<Ramp>(
        this.styles,
        (hasher, { json }) => hasher.text(json),
        ({ json }) => json.length * 4,
      ),
      'gradient',
    );
    this.revision = world.arena.take(Uint32Array);
    this.changes = new ShapeChanges(world.arena);
    for (const component of [Style, Sprite, Emitter, Parallax, Blending, Clipping, Slicing, Tiling])
      world.store<Fields>(component).onChange.push((id) => this.changes.restyle(id, REFORMED));
    this.transforms.onChange.push((id) => (this.changes.restyled[id] |= TURNED));
    this.jumped = world.arena.take(Uint8Array);
    world.onRestore.push(() => this.revision.fill(++this.revisions, 0, world.membership.highest + 1));
  }

  // A store takes its columns when they are first asked for, which a game without such shapes never does.
  get segment(): ColumnsOf<typeof Segment> {
    return this.segmentStore.columns;
  }

  get sweep(): ColumnsOf<typeof Sweep> {
    return this.sweepStore.columns;
  }

  get outline(): ColumnsOf<typeof Outline> {
    return this.outlineStore.columns;
  }

  get trail(): ColumnsOf<typeof Trail> {
    return this.trailStore.columns;
  }

  get text(): ColumnsOf<typeof Text> {
    return this.textStore.columns;
  }

  revise(id: number): void {
    this.revision[id] = ++this.revisions;
    this.changes.restyle(id, REFORMED);
  }

  /** Notes that a shape or mesh element is `FADED` or `RECOLORED`, which no cache of its geometry minds. */
  repaint(id: number, how: number): void {
    if (this.shape.kind[id] === 0) return this.styles.changed(id);
    this.styles.edits = (this.styles.edits + 1) | 0;
    this.changes.restyle(id, how);
  }

  /** The skin that a plugin has given a rect. */
  skinOf(id: number): Skin | undefined {
    return this.extensions.skins.length > 0 && this.shape.kind[id] === RECT
      ? this.extensions.skinOf(id)
      : undefined;
  }

  /** The outlines that a plugin has given an image. */
  imageOutlinesOf(id: number): ReturnType<ImageOutlines> | undefined {
    const all = this.extensions.imageOutlines;
    for (let i = 0; i < all.length; i++) if (all[i].store.has(id)) return all[i].outlines(id);
    return undefined;
  }

  /** A shape's own blend, as an index into `BLENDS`. */
  blendOf(id: number): number {
    return this.blendings.has(id) ? this.blendings.columns.mode[id] : 0;
  }

  repeats(id: number): boolean {
    return this.tilings.has(id) && this.tilings.columns.repeat[id] !== 0;
  }

  /** An image's tile width or height. One that was not given keeps the proportions of the source's frame. */
  tileSizeOf(id: number, across: boolean): number {
    const { frameWidth, frameHeight } = this.images[this.sprite.source[id]];
    const { width, height } = this.tilings.columns;
    if (!this.tilings.has(id)) return across ? frameWidth : frameHeight;
    return across
      ? width[id] || (height[id] * frameWidth) / frameHeight || frameWidth
      : height[id] || (width[id] * frameHeight) / frameWidth || frameHeight;
  }

  /** A rect's corner radius, cut to fit. */
  cornerOf(id: number): number {
    if (!this.borders.has(id)) return 0;
    return Math.min(this.borders.columns.corner[id], this.shape.width[id] / 2, this.shape.height[id] / 2);
  }
}
