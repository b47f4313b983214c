import { vec2 } from 'escapement';
import type { Game, ImageShape, Point } from 'escapement';

import type { Frame } from '../files/sheets.js';
import type {
  ImageLayerData,
  LayerBase,
  ObjectData,
  ObjectKind,
  ObjectLayerData,
  Properties,
  Tile,
} from '../model.js';
import { orient } from './draw.js';
import type { Source } from './source.js';
import type { Kind } from './tile-set.js';

/** An object of Tiled's or an entity of LDtk's, where it was when its map was added. */
export interface MapObject {
  /** Tiled's number, or LDtk's `iid`. */
  readonly id: number | string;
  readonly name: string;
  readonly class: string;
  readonly properties: Properties;
  /** The name of its layer. */
  readonly layer: string;
  readonly kind: ObjectKind;
  /** The top left of its frame in the world, about which it is turned; the origin of its `points`. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** In degrees, counter-clockwise. */
  readonly angle: number;
  /** The middle of its frame, or of the box round its points. */
  readonly center: Point;
  readonly visible: boolean;
  /** For a polygon or polyline, x, y pairs. So has a rect that an isometric map shows as a diamond. */
  readonly points: readonly number[];
  readonly text: string;
  readonly tile: Tile | null;
  /** The image that shows its tile. */
  readonly shape: ImageShape | null;
}

/** How far a repeating image layer reaches on either side. */
const ENDLESS = 1 << 20;

/** The options that a layer gives its shapes. */
export const styleOf = ({
  name,
  visible,
  opacity,
  parallaxX: x,
  parallaxY: y,
}: LayerBase): { name: string | null; visible: boolean; opacity: number; parallax?: Point } => ({
  name: name || null,
  visible,
  opacity,
  ...((x !== 1 || y !== 1) && { parallax: { x, y } }),
});

const tintOf = ({ tint }: LayerBase): number | null => (tint === 0xffffff ? null : tint);

export function addImageLayer(game: Game, source: Source, layer: ImageLayerData, at: Point): ImageShape {
  const { width, height, repeatX, repeatY } = layer;
  const [across, down] = [
    repeatX ? Math.ceil(ENDLESS / width) : 0,
    repeatY ? Math.ceil(ENDLESS / height) : 0,
  ];
  const { source: image, frame } = source.frameOf(layer) as Frame;
  return game.add.image({
    ...styleOf(layer),
    source: image,
    frame,
    x: at.x + layer.offsetX - across * width,
    y: at.y + layer.offsetY - down * height,
    width: (2 * across + 1) * width,
    height: (2 * down + 1) * height,
    tint: tintOf(layer),
    ...((repeatX || repeatY) && { repeat: true, tileWidth: width, tileHeight: height }),
  });
}

/** The middle of an object's points, or else of its frame, from its origin. */
function middleOf({ points, width, height }: ObjectData): Point {
  if (points.length === 0) return { x: width / 2, y: height / 2 };
  const [x, y] = [0, 1].map((axis) => {
    const along = points.filter((_, i) => i % 2 === axis);
    return (along.reduce((a, b) => Math.min(a, b)) + along.reduce((a, b) => Math.max(a, b))) / 2;
  });
  return { x, y };
}

/** Whether any object of a map shows a tile whose animation or outlines pass a test. */
export const hasTileObjects = (source: Source, test: (kind: Kind) => boolean): boolean =>
  !source.map.plainTiles &&
  source.map.layers.some(
    (layer) =>
      layer.kind === 'objects' &&
      layer.objects.some(({ cell }) => cell !== 0 && test(source.set.kindOf(cell) as Kind)),
  );

/** The picture that an object begins with, if it has one. */
export function firstFrameOf({ set }: Source, { cell }: ObjectData): Frame | undefined {
  const kind = set.kindOf(cell);
  return kind && set.shownAt(kind, 0).frame;
}

function addTile(
  game: Game,
  source: Source,
  layer: ObjectLayerData,
  object: ObjectData,
  place: Point,
): ImageShape | null {
  const { cell, width, height, image } = object;
  const frame = firstFrameOf(source, object);
  if (!frame) return null;
  const turn = { flipX: false, flipY: false, angle: 0 };
  const shift = orient(cell, source.map.orientation === 'hexagonal', turn) ? (height - width) / 2 : 0;
  // The cell's own turn is about its middle, and an image is turned about its top left.
  const half = { x: width / 2, y: height / 2 };
  const corner = vec2.subtract({ x: half.x + shift, y: half.y + shift }, vec2.rotate(half, turn.angle));
  return game.add.image({
    ...styleOf(layer),
    ...turn,
    name: object.name || null,
    source: frame.source,
    frame: frame.frame,
    width,
    height,
    angle: object.angle + turn.angle,
    visible: layer.visible && object.visible,
    tint: tintOf(layer),
    ...image,
    ...vec2.add(place, vec2.rotate(image ?? corner, object.angle)),
    opacity: layer.opacity * (object.opacity ?? 1) * (image?.opacity ?? 1),
  });
}

/** Lists a layer's objects, and adds an image for each that is a tile. */
export function addObjects(game: Game, source: Source, layer: ObjectLayerData, at: Point): MapObject[] {
  return layer.objects.map((object) => {
    const { id, name, properties, kind, width, height, angle, points, text } = object;
    const place = { x: at.x + layer.offsetX + object.x, y: at.y + layer.offsetY + object.y };
    return Object.freeze({
      ...{ id, name, class: object.class, properties, layer: layer.name, kind },
      ...{ ...place, width, height, angle, points, text },
      center: Object.freeze(vec2.add(place, vec2.rotate(middleOf(object), angle))),
      visible: layer.visible && object.visible,
      tile: tileOf(source, object.cell),
      shape: addTile(game, source, layer, object, place),
    });
  });
}

function tileOf({ set, publicTile }: Source, cell: number): Tile | null {
  const kind = set.kindOf(cell);
  return kind ? publicTile(kind.tile) : null;
}
