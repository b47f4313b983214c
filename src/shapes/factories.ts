import { Emitter } from '../components/emitter.js';
import { Order } from '../components/layering.js';
import { BLENDS, Clipping } from '../components/paint.js';
import { GROUP } from '../components/shape.js';
import type { Values } from '../ecs/component.js';
import { Entity } from '../ecs/entity.js';
import type { HandleClass } from '../ecs/handles.js';
import * as check from '../errors/check.js';
import { parseFont } from '../math/font.js';
import { Arc, arcRecipe } from './arc.js';
import type { ArcOptions } from './arc.js';
import { toClip } from './clip.js';
import type { Clip } from './clip.js';
import { Circle, circleRecipe, Oval, ovalRecipe, Rect, rectRecipe } from './framed.js';
import type { CircleOptions, FrameOptions, RectOptions } from './framed.js';
import { ImageShape, imageRecipe } from './image.js';
import type { ImageOptions } from './image.js';
import { Label, labelRecipe } from './label.js';
import type { LabelOptions } from './label.js';
import { Line, lineRecipe } from './line.js';
import type { LineOptions } from './line.js';
import { create, recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import type { Blend } from './painted.js';
import { Pen, penRecipe } from './pen.js';
import type { PenOptions } from './pen.js';
import { Polygon, polygonRecipe } from './polygon.js';
import type { PolygonOptions } from './polygon.js';
import { Group } from './shape.js';
import type { Stage } from './stage.js';

/** The options of `add.group`. */
export interface GroupOptions extends ShapeOptions {
  /** Puts the children with a greater `y` in front. */
  sortByY?: boolean;
  /** The box, in its own coordinates, outside which its children are neither drawn nor picked. */
  clip?: Clip | null;
}

const groupRecipe = recipe<GroupOptions>(
  GROUP,
  ['sortByY', 'clip'],
  (stage, call, { sortByY = false, clip = null }) => {
    check.boolean(call, 'sortByY', sortByY);
    const box = toClip(call, clip);
    return (id) => {
      if (sortByY) stage.world.add(id, Order, { sortByY });
      if (box) stage.world.add(id, Clipping, box);
    };
  },
);

/** By kind. */
const CLASSES = [Entity, Rect, Oval, Circle, Line, Arc, Polygon, Pen, Label, ImageShape, Group];

export function classOf({ data }: Stage, id: number): HandleClass<Stage> {
  const kind = data.shape.kind[id];
  const own = kind === 0 ? data.extensions.elementsOf(id)?.classOf(id) : undefined;
  return (own as HandleClass<Stage> | undefined) ?? CLASSES[kind];
}

/** Makes shapes. Each new one goes in front of the others. */
export class Factories<ImageName extends string = string> {
  readonly #stage: Stage;

  /** @internal */
  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** A rectangle. */
  rect(options: RectOptions): Rect {
    return create(this.#stage, rectRecipe, options);
  }

  /** The ellipse in a frame. */
  oval(options: FrameOptions): Oval {
    return create(this.#stage, ovalRecipe, options);
  }

  /** A circle round `x`, `y`. */
  circle(options: CircleOptions): Circle {
    return create(this.#stage, circleRecipe, options);
  }

  /** A straight line. */
  line(options: LineOptions): Line {
    return create(this.#stage, lineRecipe, options);
  }

  /** An arc or a pie slice. */
  arc(options: ArcOptions): Arc {
    return create(this.#stage, arcRecipe, options);
  }

  /** A polygon, which may start empty. */
  polygon(options: PolygonOptions<ImageName> = {}): Polygon<ImageName> {
    return create<Polygon<ImageName>, PolygonOptions>(this.#stage, polygonRecipe, options);
  }

  /** A pen with no trail. */
  pen(options: PenOptions<ImageName> = {}): Pen<ImageName> {
    return create<Pen<ImageName>, PenOptions>(this.#stage, penRecipe, options);
  }

  /** Text. */
  label(options: LabelOptions = {}): Label {
    return create(this.#stage, labelRecipe, options);
  }

  /** @internal Throws as `label` would, for a caller that makes several shapes and must make all or none. */
  checkFont(call: string, font: string): void {
    parseFont(call, font);
  }

  /** An image from the manifest. */
  image(options: ImageOptions<ImageName>): ImageShape<ImageName> {
    return create<ImageShape<ImageName>, ImageOptions>(this.#stage, imageRecipe, options);
  }

  /** An empty group. */
  group(options: GroupOptions = {}): Group {
    return create(this.#stage, groupRecipe, options);
  }

  /** A puff of particles: an empty group with an `Emitter`, which removes itself. `burst` defaults to 20. */
  particles(
    options: { x: number; y: number; blend?: Blend } & Partial<Values<(typeof Emitter)['fields']>>,
  ): Group {
    const call = 'add.particles';
    const { x, y, blend = 'normal', ...given } = check.object(call, 'the options', options);
    const values = { burst: 20, once: true, ...given };
    this.#stage.world.store(Emitter).stage(call, values);
    check.oneOf(call, 'blend', blend, BLENDS);
    return this.group({ x: check.finite(call, 'x', x), y: check.finite(call, 'y', y), blend }).with(
      Emitter,
      values,
    );
  }
}
