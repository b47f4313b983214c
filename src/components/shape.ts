// The data of a shape. A point p of its own coordinates lands in its parent's at
//   (x, y) + rotate(angle) · scale(scaleX, scaleY) · (p − pivot).
import { defineBuiltIn } from '../ecs/component.js';
import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';

/** Where a shape is in its parent's coordinates. `angle` is in degrees, counter-clockwise on screen. */
export const Transform = defineBuiltIn('Transform', {
  x: 'f64',
  y: 'f64',
  angle: 'f64',
  scaleX: { type: 'f64', default: 1 },
  scaleY: { type: 'f64', default: 1 },
});

/** How a shape or mesh element is painted. A colour counts only while `filled` or `stroked` is on; `filled` has the bits of paint.ts. */
export const Style = defineBuiltIn('Style', {
  fill: { type: 'color', default: 'transparent' },
  stroke: { type: 'color', default: 'transparent' },
  filled: 'bool',
  stroked: 'bool',
  lineWidth: { type: 'f64', default: 1, min: 0 },
  opacity: { type: 'f64', default: 1, min: 0, max: 1 },
  visible: { type: 'bool', default: true },
});

export const RECT = 1;
export const OVAL = 2;
export const CIRCLE = 3;
export const LINE = 4;
export const ARC = 5;
export const POLYGON = 6;
export const PEN = 7;
export const LABEL = 8;
export const IMAGE = 9;
export const GROUP = 10;

/** The name of each kind. An entity that is not a shape has kind 0. */
export const KINDS = [
  'none',
  'rect',
  'oval',
  'circle',
  'line',
  'arc',
  'polygon',
  'pen',
  'label',
  'image',
  'group',
] as const;

/** The id that stands for the stage: the parent of every top-level shape. No entity has it. */
export const ROOT = 0;

/**
 * A shape's kind, frame and place in the tree.
 * - `left top width height`: the frame in its own coordinates; for a line, polygon or pen, the box round its points.
 * - `anchorX anchorY` (when `anchored`): the pivot as fractions of the frame.
 * - `first last previous next`: children and siblings, back to front, 0 for none. `z` grows towards the front.
 * - `fixed`: a top-level shape on the layer that ignores the camera and lies in front of all others.
 */
export const Shape = defineBuiltIn(
  'Shape',
  {
    kind: KINDS,
    left: 'f64',
    top: 'f64',
    width: 'f64',
    height: 'f64',
    pivotX: 'f64',
    pivotY: 'f64',
    anchored: 'bool',
    anchorX: 'f64',
    anchorY: 'f64',
    fixed: 'bool',
    parent: 'u32',
    first: 'u32',
    last: 'u32',
    previous: 'u32',
    next: 'u32',
    z: 'f64',
  },
  { managed: true, requires: [Transform, Style], hidden: ['first', 'last', 'previous', 'z'] },
);

export const RAISED = 1;
export const SUNKEN = 2;

/** On rects that are rounded or bevelled; read it through `has`. A radius past half a side is cut to fit. */
export const Border = defineBuiltIn('Border', {
  corner: { type: 'f64', min: 0 },
  bevel: ['none', 'raised', 'sunken'],
});

/** A line runs from (0, 0) to (dx, dy). */
export const Segment = defineBuiltIn('Segment', { dx: 'f64', dy: 'f64' }, { managed: true });

/** Parametric degrees on the ellipse in the frame, counter-clockwise on screen. */
export const Sweep = defineBuiltIn('Sweep', { startAngle: 'f64', sweepAngle: 'f64' });

/**
 * A polygon. Its vertices are x, y pairs in `ShapeData.vertices`. `texture` is an index into the images
 * plus one, or 0: it repeats in tiles of `tileWidth` by `tileHeight`, one of them centred on (0, 0).
 */
export const Outline = defineBuiltIn(
  'Outline',
  { texture: 'u16', tileWidth: 'f64', tileHeight: 'f64' },
  { managed: true },
);

/** A pen's trail is a list of steps of this many numbers: op, x, y, stroke, lineWidth, fill. */
export const STEP_SIZE = 6;
export const STEP_MOVE = 0;
export const STEP_LINE = 1;
/** The points from this step to the next `STEP_FILL` outline a region. */
export const STEP_REGION = 2;
/** Fills the open region with this step's fill, under the lines that outline it. */
export const STEP_FILL = 3;

/**
 * A pen. Its pivot is its tip, and its steps, which begin with a move, are in `ShapeData.trails`.
 * Only the first `shown` steps are drawn; the next appears when `wait` milliseconds have passed.
 * The cursor sits on the last one shown. `cursor` is an index into the images plus one, or 0 for the built-in one.
 */
export const Trail = defineBuiltIn(
  'Trail',
  {
    speed: { type: 'f64', default: 1 },
    shown: 'u32',
    wait: 'f64',
    inRegion: 'bool',
    penVisible: 'bool',
    cursor: 'u16',
  },
  { managed: true },
);

/** A label. Its text is in `ShapeData.texts`; (0, 0) lies on the first baseline. A setting of 0 is unset. */
export const Text = defineBuiltIn(
  'Text',
  {
    align: ['left', 'center', 'right'],
    wrapWidth: 'f64',
    lineHeight: 'f64',
    reveal: { type: 'f64', default: 1 },
  },
  { managed: true },
);

export interface TextLine {
  readonly text: string;
  readonly x: number;
  readonly width: number;
}

/** A label's text as measured. Line i starts at (`lines[i].x`, i × `lineHeight`). Replaced whole, never edited. */
export interface TextLayout {
  readonly text: string;
  /** A CSS font. */
  readonly font: string;
  readonly ascent: number;
  readonly descent: number;
  readonly lineHeight: number;
  /** Whether it rests on a measurement that a replay would lack. */
  readonly unrecorded: boolean;
  /** Those that are revealed, and all of them. */
  readonly lines: readonly TextLine[];
  readonly whole: readonly TextLine[];
}

/** An image. `source` is an index into the images, and `frame` a cell of the sheet, row by row. Its fill is its tint. */
export const Sprite = defineBuiltIn(
  'Sprite',
  { source: 'u16', frame: 'u32', flipX: 'bool', flipY: 'bool' },
  { managed: true },
);

/** The side of an image whose size is not known, as without a browser. */
export const UNKNOWN_SIZE = 32;

/** An image of the manifest, with its size. One that is not a sheet has a single frame as large as itself. */
export interface ImageInfo {
  readonly name: string;
  readonly url: string;
  readonly width: number;
  readonly height: number;
  readonly frameWidth: number;
  readonly frameHeight: number;
  /** Drawn without smoothing. */
  readonly pixelated: boolean;
}

export function imageIndex(call: string, images: readonly ImageInfo[], name: string): number {
  const index = images.findIndex((image) => image.name === name);
  if (index >= 0) return index;
  const known = check.useOneOf(images.map((image) => image.name));
  return fail('unknown-asset', call, `there is no image ${show(name)} in assets.images. ${known}`);
}

/** On an image that is playing frames, which are in `ShapeData.frames`. `ticks` counts those since it began. */
export const Playback = defineBuiltIn(
  'Playback',
  { fps: 'f64', loop: 'bool', ticks: 'u32' },
  { managed: true },
);

export type ImageSizes = Readonly<Record<string, readonly [width: number, height: number]>>;
