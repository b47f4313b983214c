import { EscapementError } from 'escapement';
import type { Bounds, ImageShape, Point, Shape } from 'escapement';
import type { SolidOptions } from '../collision/solids.js';
import { tilesOf } from '../model.js';
import type {
  LayerBase,
  MapData,
  ObjectLayerData,
  Orientation,
  Properties,
  Tile,
  TileLayerData,
} from '../model.js';
import { Geometry } from './geometry.js';
import type { Cell } from './geometry.js';
import { LayerState, TileArea } from './layer-state.js';
import type { Layers } from './layers.js';
import { addImageLayer, addObjects, firstFrameOf, styleOf } from './objects.js';
import type { MapObject } from './objects.js';
import type { Source } from './source.js';
import { TileLayer } from './tile-layer.js';
import type { Kit } from './tile-layer.js';
import { FINITE, must } from '../../rules.js';

/** Where a map is put, and which of its tiles collide. */
export interface MapOptions extends SolidOptions {
  /** The top left of its picture. Default: 0, 0. */
  readonly x?: number;
  readonly y?: number;
}

/** A map on the stage. It belongs to the scene in which it was added. */
export class TileMap {
  /** The level's, in a file of several. */
  readonly name: string;
  /** As in its editor, or empty. */
  readonly class: string;
  /** Its custom properties. */
  readonly properties: Properties;
  /** How its cells are laid out. */
  readonly orientation: Orientation;
  /** How many cells it has across. */
  readonly columns: number;
  /** How many cells it has down. */
  readonly rows: number;
  /** The width of a cell. */
  readonly tileWidth: number;
  /** The height of a cell. */
  readonly tileHeight: number;
  /** The box of its picture in the world, which suits `camera.bounds`. */
  readonly bounds: Bounds;
  /** The colour that its editor shows behind it. It is not drawn. */
  readonly background: string | null;
  /** Its tile layers, back to front. */
  readonly layers: readonly TileLayer[];
  /** Its image layers, each with its layer's name. */
  readonly images: readonly ImageShape[];
  /** The objects of all its layers, back to front. */
  readonly objects: readonly MapObject[];
  /** Every kind of tile that its layers can hold. */
  declare readonly tiles: readonly Tile[];
  readonly #geometry: Geometry;

  /** @internal */
  constructor(call: string, kit: Kit, registry: Layers, source: Source, options: MapOptions) {
    const { map } = source;
    const at = { x: options.x ?? 0, y: options.y ?? 0 };
    ({ name: this.name, class: this.class, properties: this.properties, background: this.background } = map);
    ({ orientation: this.orientation, columns: this.columns, rows: this.rows } = map);
    ({ tileWidth: this.tileWidth, tileHeight: this.tileHeight } = map);
    this.#geometry = new Geometry(map);
    this.bounds = Object.freeze({
      ...at,
      width: this.#geometry.width,
      height: this.#geometry.height,
      ...map.size,
    });
    // Listed when it is first asked for, since there may be a million.
    let tiles: readonly Tile[] | undefined;
    Object.defineProperty(this, 'tiles', {
      enumerable: true,
      get: () => (tiles ??= Object.freeze(tilesOf(map).map(source.publicTile))),
    });
    const [layers, images, objects]: [TileLayer[], ImageShape[], MapObject[][]] = [[], [], []];
    const places = map.layers.map((layer) => placeOf(kit, map, layer, at));
    for (const { x, y } of places) must(call, "a layer's place", Math.abs(x) + Math.abs(y), FINITE);
    kit.game.world.reserve(call, countShapes(source));
    for (const [i, layer] of map.layers.entries()) {
      const place = places[i];
      if (layer.kind === 'image') images.push(addImageLayer(kit.game, source, layer, place));
      else if (layer.kind === 'objects')
        objects.push(addObjects(kit.game, source, inOrder(kit, layer), place));
      else {
        const state = addLayer(kit, source, layer, place);
        registry.add(state);
        kit.solids.attach(state);
        layers.push(new TileLayer(state, kit));
      }
    }
    this.layers = Object.freeze(layers);
    this.images = Object.freeze(images);
    this.objects = Object.freeze(objects.flat());
  }

  /** The tile layer of a name. */
  layer(name: string): TileLayer {
    return named('map.layer', 'tile layer', this.layers, name, (layer) => [layer.name]);
  }

  /** The first object that has a name, or else a class. */
  object(name: string): MapObject {
    const found = this.objects.find((object) => object.name === name);
    return (
      found ?? named('map.object', 'object', this.objects, name, (object) => [object.name, object.class])
    );
  }

  /** The cell at a point of the world. It may lie outside the map. */
  toCell(x: number, y: number): Cell {
    const { bounds } = this;
    return this.#geometry.cellAt(
      must('toCell', 'x', x, FINITE) - bounds.x,
      must('toCell', 'y', y, FINITE) - bounds.y,
    );
  }

  /** The middle of a cell, in the world. */
  toWorld(column: number, row: number): Point {
    const { x, y } = this.#geometry.middleOf(
      must('toWorld', 'the column', column, FINITE),
      must('toWorld', 'the row', row, FINITE),
    );
    return { x: x + this.bounds.x, y: y + this.bounds.y };
  }

  /** Removes all its shapes. */
  remove(): void {
    const shapes: (Shape | null)[] = [
      ...this.layers.map(({ shape }) => shape),
      ...this.images,
      ...this.objects.map(({ shape }) => shape),
    ];
    for (const shape of shapes) shape?.remove();
  }
}

function named<T>(
  call: string,
  what: string,
  all: readonly T[],
  name: string,
  namesOf: (each: T) => string[],
): T {
  const found = all.find((each) => namesOf(each).includes(name));
  if (found) return found;
  const known = [...new Set(all.flatMap(namesOf))].filter(Boolean).slice(0, 30);
  const remedy = known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'It has none with a name.';
  throw new EscapementError('unknown-name', `${call}: the map has no ${what} "${String(name)}". ${remedy}`);
}

/** Where a layer's offset counts from. The engine's parallax is nil where the camera begins, at the middle of the stage. */
function placeOf({ game, rules }: Kit, map: MapData, layer: LayerBase, at: Point): Point {
  const { parallaxX, parallaxY } = layer;
  const origin = layer.parallaxOrigin ?? (rules.centredParallax && map.parallaxOrigin);
  if (!origin) return at;
  return {
    x: at.x + (game.width / 2 - at.x - origin.x) * (1 - parallaxX),
    y: at.y + (game.height / 2 - at.y - origin.y) * (1 - parallaxY),
  };
}

const inOrder = ({ rules }: Kit, layer: ObjectLayerData): ObjectLayerData =>
  layer.byFileY && !rules.isometricScreenOrder ? { ...layer, objects: layer.byFileY } : layer;

const countShapes = (source: Source): number =>
  source.map.layers.reduce(
    (sum, layer) =>
      sum +
      (layer.kind === 'objects' ? layer.objects.filter((object) => firstFrameOf(source, object)).length : 1),
    0,
  );

function addLayer({ game, rules }: Kit, source: Source, data: TileLayerData, at: Point): LayerState {
  const state = new LayerState(data, source, game.tick, rules);
  const { geometry, overhang } = state;
  const shape = (state.shape = game.add.rect({
    ...styleOf(data),
    x: at.x + data.offsetX - overhang.left,
    y: at.y + data.offsetY - overhang.top,
    width: geometry.width + overhang.left + overhang.right,
    height: geometry.height + overhang.top + overhang.bottom,
    fill: 'transparent',
  }));
  shape.fill = null;
  shape.with(TileArea, { layer: shape.id, tint: data.tint });
  return state;
}
