import { KINDS, LABEL, IMAGE, GROUP, LINE, PEN } from '../components/shape.js';
import * as check from '../errors/check.js';

import type { Color } from '../math/color.js';
import { toAnchor } from './anchor.js';
import type { Anchor } from './anchor.js';
import { LAYER_OPTIONS, prepareLayering } from './layered.js';
import type { LayerOptions } from './layered.js';
import { PAINT_OPTIONS, preparePaint } from './painted.js';
import type { PaintOptions } from './painted.js';
import type { Shape } from './shape.js';
import type { Stage } from './stage.js';

/** The options of every shape. With no `fill`, `gradient` or `stroke`, a shape is outlined in black, and a label is black. */
export interface ShapeOptions extends LayerOptions, PaintOptions {
  x?: number;
  y?: number;
  fill?: Color | null;
  stroke?: Color | null;
  lineWidth?: number;
  opacity?: number;
  visible?: boolean;
  angle?: number;
  scaleX?: number;
  scaleY?: number;
  anchor?: Anchor | null;
  /** Puts it on the layer that ignores the camera. */
  fixed?: boolean;
  name?: string | null;
}

const COMMON = [
  'x',
  'y',
  'fill',
  'stroke',
  'lineWidth',
  'opacity',
  'visible',
  'angle',
  'scaleX',
  'scaleY',
  'anchor',
  'fixed',
  'name',
  ...LAYER_OPTIONS,
  ...PAINT_OPTIONS,
];
const BLACK = 0x000000ff;
const NONE = -1;

/** What sets one kind of shape apart when it is made. */
export interface Recipe<O> {
  readonly kind: number;
  readonly call: string;
  readonly keys: readonly string[];
  /** Checks the options and changes nothing. Returns what fills in a new shape, which must not throw. */
  readonly prepare: (stage: Stage, call: string, options: O) => (id: number) => void;
}

export function recipe<O>(
  kind: number,
  keys: readonly (keyof O & string)[],
  prepare: Recipe<O>['prepare'],
): Recipe<O> {
  return { kind, call: `add.${KINDS[kind]}`, keys: [...keys, ...COMMON], prepare };
}

export function create<H extends Shape, O extends ShapeOptions>(
  stage: Stage,
  { kind, call, keys, prepare }: Recipe<O>,
  options: O,
): H {
  const {
    x = 0,
    y = 0,
    angle = 0,
    scaleX = 1,
    scaleY = 1,
    lineWidth = 1,
    opacity = 1,
    visible = true,
    fixed = false,
    name = null,
  } = check.options(call, options, keys);
  check.finite(call, 'x', x);
  check.finite(call, 'y', y);
  check.finite(call, 'angle', angle);
  check.finite(call, 'scaleX', scaleX);
  check.finite(call, 'scaleY', scaleY);
  check.nonNegative(call, 'lineWidth', lineWidth);
  check.between(call, 'opacity', opacity, 0, 1);
  check.boolean(call, 'visible', visible);
  check.boolean(call, 'fixed', fixed);
  if (name !== null) check.string(call, 'name', name);
  const anchor = toAnchor(call, options.anchor ?? null);
  let fill = options.fill == null ? NONE : stage.parseColor(call, options.fill);
  let stroke = options.stroke == null ? NONE : stage.parseColor(call, options.stroke);
  if (kind === LINE || kind === PEN) {
    if (options.stroke === undefined) stroke = kind === LINE && fill !== NONE ? NONE : BLACK;
  } else if (
    options.fill === undefined &&
    options.stroke === undefined &&
    !options.gradient &&
    !('texture' in options && options.texture)
  ) {
    if (kind === LABEL) fill = BLACK;
    else if (kind !== IMAGE && kind !== GROUP) stroke = BLACK;
  }
  const layer = prepareLayering(stage, call, options);
  const paint = preparePaint(stage, call, kind, options);
  const finish = prepare(stage, call, options);
  stage.world.reserve(call, 1);

  const id = stage.spawn(kind);
  const { transform, style, shape, names, transforms } = stage.data;
  transform.x[id] = x;
  transform.y[id] = y;
  transform.angle[id] = angle;
  transform.scaleX[id] = scaleX;
  transform.scaleY[id] = scaleY;
  style.fill[id] = Math.max(fill, 0);
  style.stroke[id] = Math.max(stroke, 0);
  style.filled[id] = fill === NONE ? 0 : 1;
  style.stroked[id] = stroke === NONE ? 0 : 1;
  style.lineWidth[id] = lineWidth;
  style.opacity[id] = opacity;
  style.visible[id] = visible ? 1 : 0;
  shape.fixed[id] = fixed ? 1 : 0;
  if (anchor) [shape.anchored[id], shape.anchorX[id], shape.anchorY[id]] = [1, ...anchor];
  if (name !== null) names.set(id, name);
  finish(id);
  layer?.(id);
  paint?.(id);
  const handle = stage.handle<H>(id);
  stage.world.announce(id, transforms);
  return handle;
}
