import { vec2 } from 'escapement';
import type { Game, ImageShape, Point } from 'escapement';
import { FLIP_X, FLIP_Y, TILE_ID } from '../model.js';
import type { ImageLayerData, LayerBase, ObjectKind, ObjectLayerData, Properties, Tile } from '../model.js';
import type { Source } from './source.js';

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
  /** The middle of its frame. */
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
const ENDLESS = 2 ** 20;

/** The options that a layer gives its shapes. */
export const styleOf = ({ name, visible, opacity, parallaxX: x, parallaxY: y }: LayerBase) => ({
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
  const { source: image, frame } = source.frameOf(layer.region);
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

/** Lists a layer's objects, and adds an image for each that is a tile. */
export function addObjects(game: Game, source: Source, layer: ObjectLayerData, at: Point): MapObject[] {
  return layer.objects.map(({ cell, image, ...object }) => {
    const { width, height, angle } = object;
    const place = { x: at.x + layer.offsetX + object.x, y: at.y + layer.offsetY + object.y };
    const { tile = null, frame } = source.set.kinds[cell & TILE_ID] ?? {};
    const visible = layer.visible && object.visible;
    const flips = { flipX: (cell & FLIP_X) !== 0, flipY: (cell & FLIP_Y) !== 0 };
    const look = { ...styleOf(layer), name: object.name || null, visible, tint: tintOf(layer), ...flips };
    const fit = image && { ...image, ...vec2.add(place, image), opacity: layer.opacity * image.opacity };
    const shape = frame
      ? game.add.image({
          ...look,
          ...place,
          source: frame.source,
          frame: frame.frame,
          width,
          height,
          angle,
          ...fit,
        })
      : null;
    const center = vec2.add(place, vec2.rotate({ x: width / 2, y: height / 2 }, angle));
    return Object.freeze({ ...object, ...place, layer: layer.name, center, visible, tile, shape });
  });
}
