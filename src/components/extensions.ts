// The hooks by which the mesh and plugins join drawing, picking, collision and scenes.
import type { Entity } from '../ecs/entity.js';
import type { Store } from '../ecs/store.js';
import type { Color } from '../math/color.js';
import type { Bounds } from '../math/types.js';
import type { TextLayout } from './shape.js';

/** How a brush paints. A colour that is left out is not painted. */
export interface Paint {
  readonly fill?: Color;
  readonly stroke?: Color;
  /** Default: 1. */
  readonly lineWidth?: number;
}

/** How a brush shows an image. It is flipped, and then turned about its middle. */
export interface ImagePaint {
  readonly tint?: Color;
  readonly flipX?: boolean;
  readonly flipY?: boolean;
  /** In degrees, counter-clockwise. */
  readonly angle?: number;
}

/** A picture that a plugin keeps and changes. Give the brush the same object each time, since a back end knows its copy by that. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha for each pixel, row by row, as in an `ImageData`. */
  readonly data: Uint8ClampedArray;
  /** A number that changes whenever `data` has. */
  readonly version: number;
  /** Promises that every alpha is 255, which makes it quicker to show. */
  readonly opaque?: boolean;
}

/** Draws for a plugin, on either back end. It serves only during the call that it is given to. */
export interface Brush {
  /** A box round all that can be seen, so that the rest can be left out. */
  readonly view: Bounds;
  rect(x: number, y: number, width: number, height: number, paint: Paint): void;
  circle(x: number, y: number, radius: number, paint: Paint): void;
  /** `points` are x, y pairs. */
  polygon(points: ArrayLike<number>, paint: Paint): void;
  /** The same, left open and only stroked. */
  line(points: ArrayLike<number>, paint: Paint): void;
  /** An image of the manifest, or a frame of a sheet. */
  image(
    source: string,
    x: number,
    y: number,
    width: number,
    height: number,
    frame?: number,
    paint?: ImagePaint,
  ): void;
  /** Stretches pixels over a box. They stay crisp, unless they are drawn smaller than the screen's. */
  pixels(pixels: Pixels, x: number, y: number, width: number, height: number): void;
}

/** Many things in world coordinates, which lie together at one place among the top-level shapes. */
export interface Layer {
  /** Called in every frame. It must change no state. */
  draw(brush: Brush): void;
  /** The ids of the entities at a point, front first. Unless `all` is set, the first is enough. */
  pick?(
    x: number,
    y: number,
    options: { readonly includeHidden: boolean; readonly all: boolean },
  ): readonly number[];
  /** The outline of an entity that has a `Collider` and is no shape, as x, y pairs; or `undefined` if it is not the layer's. */
  outline?(id: number): readonly number[] | undefined;
  /** A number that changes whenever an outline may have. Without it, they are asked for in every tick. */
  readonly version?: number;
  /** @internal Changes whenever what it draws may have. With it, `draw` must not depend on `brush.view`, and is not called in every frame. */
  readonly look?: number;
  /** @internal Whether it has nothing to draw or pick. */
  readonly empty?: boolean;
  /** @internal */
  readonly elements?: Elements;
}

/** Gives the rects that have a component a look and a geometry of their own, in their own coordinates and within their frames. */
export interface Skin {
  /** Called in every frame in which the rect is in view, after its own fill and stroke. It must change no state. */
  draw?(brush: Brush, id: number): void;
  /** For a large rect: a number that changes whenever its drawing may have. It is then drawn only at a change, or when more of it comes into view. */
  lookOf?(id: number): number | undefined;
  /** Whether a point of the frame is on it. Without this, all are. */
  contains?(x: number, y: number, id: number): boolean;
  /** What it collides as: any number of outlines, each of x, y pairs. Without this, its frame. */
  outlines?(id: number): readonly (readonly number[])[];
  /**
   * In place of `outlines`, for a terrain that is too large to give whole: those that meet a box. They may be cut and
   * merged to suit it, but must follow from the box and the game's state alone. Two such rects make no contact.
   */
  outlinesWithin?(box: Bounds, id: number): readonly (readonly number[])[];
  /** Beside `outlinesWithin`: more outlines, each of which stops solids only from above. */
  ledgesWithin?(box: Bounds, id: number): readonly (readonly number[])[];
  /** A number that changes whenever those may have. Without it, they are asked for in every tick. */
  readonly version?: number;
}

/** What an image collides as in place of its frame: outlines of x, y pairs. They follow from its size, its flips and one component. */
export type ImageOutlines = (id: number) => readonly (readonly number[])[];

/** A layer's entities, where they have handles of their own and are made of each other. */
export interface Elements {
  has(id: number): boolean;
  classOf(id: number): new (stage: never, id: number) => Entity;
  kindOf(id: number): string;
  /** Those that it is made of, which are kept with it when a scene is left. */
  partsOf(id: number): readonly number[];
  /** When it can be removed with its scene. */
  leaves(id: number): 'first' | 'last' | 'never';
}

export interface PlacedLayer {
  readonly layer: Layer;
  /** Where it lies among the top-level shapes. */
  readonly place: { readonly z: number };
}

/** The shapes that a plugin moves, and finds the contacts among. */
export interface Driven {
  readonly store: Store;
  teleported(id: number): void;
  metSolid(id: number): void;
  /** Called when the engine's own contacts are about to change. */
  forgetContacts(): void;
}

export class Extensions {
  driven: Driven | undefined = undefined;
  /** Whether a shape is for other players' screens only. Nothing but drawing may ask. */
  hides: ((id: number) => boolean) | undefined = undefined;
  /** A label's layout as it should be drawn. */
  refit = (_id: number, layout: TextLayout): TextLayout => layout;
  readonly layers: PlacedLayer[] = [];
  readonly skins: { readonly store: Store; readonly skin: Skin }[] = [];
  readonly imageOutlines: { readonly store: Store; readonly outlines: ImageOutlines }[] = [];
  private readonly versions = new Map<Layer | Skin, number | undefined>();

  /** The layers that show anything, back to front. */
  get shown(): PlacedLayer[] {
    return this.layers.filter(({ layer }) => !layer.empty).sort((a, b) => a.place.z - b.place.z);
  }

  get anyShown(): boolean {
    for (let i = 0; i < this.layers.length; i++) if (!this.layers[i].layer.empty) return true;
    return false;
  }

  elementsOf(id: number): Elements | undefined {
    for (let i = 0; i < this.layers.length; i++) {
      const { elements } = this.layers[i].layer;
      if (elements?.has(id)) return elements;
    }
    return undefined;
  }

  skinOf(id: number): Skin | undefined {
    const { skins } = this;
    for (let i = 0; i < skins.length; i++) if (skins[i].store.has(id)) return skins[i].skin;
    return undefined;
  }

  /** The outline of an entity that is no shape. */
  outlineOf(id: number): readonly number[] | undefined {
    for (const { layer } of this.layers) {
      const outline = layer.outline?.(id);
      if (outline) return outline;
    }
    return undefined;
  }

  /** Whether any outline may have changed since this was last asked. */
  takeChanges(): boolean {
    const { layers, skins } = this;
    let changed = false;
    for (let i = 0; i < layers.length; i++)
      if (layers[i].layer.outline && this.take(layers[i].layer)) changed = true;
    for (let i = 0; i < skins.length; i++)
      if (skins[i].skin.outlines && this.take(skins[i].skin)) changed = true;
    return changed;
  }

  private take(source: Layer | Skin): boolean {
    const { version } = source;
    if (version !== undefined && version === this.versions.get(source)) return false;
    this.versions.set(source, version);
    return true;
  }
}
