// What the readers make of a file, whatever its format. It is shared by every game, and never changed.
import type { Color, Data, ImageOptions, Point } from 'escapement';
import type { Region } from './files/pictures.js';

/** Custom properties, or an entity's fields, by name. */
export type Properties = Readonly<Record<string, Data>>;

/** How a map's cells are laid out. */
export type Orientation = 'orthogonal' | 'isometric' | 'staggered' | 'hexagonal';

// A cell is a tile's id, or 0 for none, plus any of these. They are Tiled's. The diagonal flip is made first; on a
// hexagonal map it stands for a turn of 60° clockwise, and `TURN_120` for twice that.
export const FLIP_X = 0x80000000;
export const FLIP_Y = 0x40000000;
export const FLIP_DIAGONAL = 0x20000000;
export const TURN_120 = 0x10000000;
export const TILE_ID = 0x0fffffff;

/** The most cells in one layer, and in all the layers of one file. */
export const MAX_CELLS = 1 << 24;
export const MAX_FILE_CELLS = 1 << 26;

/** The most that a map's tile layers times its kinds of tile may come to. Adding it looks at each such pair. */
const MAX_LAYER_TILES = 1 << 24;

export function checkLayerTiles(
  map: { refuse(problem: string): never },
  layers: number,
  tiles: number,
): void {
  if (layers * tiles > MAX_LAYER_TILES)
    map.refuse(
      `its ${layers} tile layers times its ${tiles} kinds of tile are more than ${MAX_LAYER_TILES}. Merge layers, or use fewer tiles.`,
    );
}

/** A kind of tile. */
export interface Tile {
  /** What a layer's `get` gives and `set` takes. In a Tiled map it is the global id. */
  readonly id: number;
  readonly class: string;
  readonly properties: Properties;
}

export interface TileData extends Tile {
  /** Its picture. One that has none may have a `color`. */
  readonly region?: Region;
  readonly color?: Color;
  /** The size at which it is drawn. Its bottom left lies on its cell's, moved by the offset. */
  readonly width: number;
  readonly height: number;
  readonly offsetX: number;
  readonly offsetY: number;
  /** For one that is fitted into the middle of a box: that box, which keeps its bottom left in a diagonal flip. */
  readonly box?: { readonly width: number; readonly height: number };
  /** The shapes drawn on it in the editor: closed outlines of x, y pairs from its top left. Two points are a line. */
  readonly outlines: readonly (readonly number[])[];
  /** The ids of the tiles that are shown in its place, each for so many milliseconds. Empty for a still tile. */
  readonly animation: readonly { readonly id: number; readonly duration: number }[];
}

export interface TileList {
  values(): Iterable<TileData>;
}

/** What all layers have. Groups are flattened: what they give their layers is multiplied or added in. */
export interface LayerBase {
  readonly name: string;
  readonly class: string;
  readonly properties: Properties;
  readonly visible: boolean;
  readonly opacity: number;
  /** 0xRRGGBB. Its alpha is in `opacity`. */
  readonly tint: number;
  readonly offsetX: number;
  readonly offsetY: number;
  readonly parallaxX: number;
  readonly parallaxY: number;
  /** The point of the map that the camera is on when the layer lies at its offset. Default: the map's. */
  readonly parallaxOrigin?: Point;
}

export interface TileLayerData extends LayerBase {
  readonly kind: 'tiles';
  /** Row by row. */
  readonly cells: Uint32Array;
  /** For a layer with a grid of its own, as in LDtk. Default: the map's. */
  readonly grid?: Pick<Grid, 'columns' | 'rows' | 'tileWidth' | 'tileHeight'>;
  /** For a layer whose ids have meanings of their own, as an int-grid's values do. Default: the map's. */
  readonly tiles?: TileList;
}

export interface ImageLayerData extends LayerBase {
  readonly kind: 'image';
  readonly region: Region;
  /** The size at which it is drawn. */
  readonly width: number;
  readonly height: number;
  readonly repeatX: boolean;
  readonly repeatY: boolean;
}

/** What an object is, as its editor shows it. */
export type ObjectKind = 'rect' | 'ellipse' | 'capsule' | 'point' | 'polygon' | 'polyline' | 'text' | 'tile';

/** An object of Tiled's or an entity of LDtk's, in the coordinates of the map's picture, without its layer's offset. */
export interface ObjectData {
  readonly id: number | string;
  readonly name: string;
  readonly class: string;
  readonly properties: Properties;
  readonly kind: ObjectKind;
  /** The top left of its frame, about which it is turned; the origin of its `points`. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** In degrees, counter-clockwise. */
  readonly angle: number;
  readonly visible: boolean;
  /** For a polygon or polyline, x, y pairs. So has a rect that an isometric map shows as a diamond. */
  readonly points: readonly number[];
  readonly text: string;
  /** The cell that is drawn over its frame, or 0. */
  readonly cell: number;
  /** Of that cell. Default: 1. */
  readonly opacity?: number;
  /** For a cell that is not just stretched over the frame: how its image differs, with `x y` from the frame's top left. */
  readonly image?: Required<Pick<ImageOptions, 'x' | 'y' | 'width' | 'height' | 'opacity'>> &
    Pick<ImageOptions, 'repeat' | 'slice'>;
}

export interface ObjectLayerData extends LayerBase {
  readonly kind: 'objects';
  /** Back to front. */
  readonly objects: readonly ObjectData[];
  /** On an isometric map, the order that they have without the rule `isometricScreenOrder`. */
  readonly byFileY?: readonly ObjectData[];
}

export type LayerData = TileLayerData | ImageLayerData | ObjectLayerData;

export interface Grid {
  readonly orientation: Orientation;
  readonly columns: number;
  readonly rows: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** For staggered and hexagonal maps: whether every other column or row is shifted, and which. */
  readonly staggerAxis: 'x' | 'y';
  readonly staggerIndex: 'odd' | 'even';
  /** The length of a hexagon's straight sides, or 0. */
  readonly hexSide: number;
  /** The order in which the tiles of an orthogonal map are drawn. */
  readonly renderOrder: 'right-down' | 'right-up' | 'left-down' | 'left-up';
}

export interface MapData extends Grid {
  /** The level's, in a file of several; else empty. */
  readonly name: string;
  readonly class: string;
  readonly properties: Properties;
  /** As `#rrggbb` or `#rrggbbaa`. */
  readonly background: string | null;
  /** Where a level lies in its world. */
  readonly worldX: number;
  readonly worldY: number;
  /** For a level that ends within its last cells. Default: the size of its grid. */
  readonly size?: { readonly width: number; readonly height: number };
  /** For the layers that have none of their own. Default: wherever the camera begins. */
  readonly parallaxOrigin?: Point;
  /** Every id in a layer, an object or an animation has one. */
  readonly tiles: TileList;
  /** Set if the format gives tiles neither animations nor outlines. */
  readonly plainTiles?: boolean;
  /** Back to front. */
  readonly layers: readonly LayerData[];
}

/** A map's tiles, and those that its layers have of their own. */
export const tilesOf = ({ tiles, layers }: MapData): TileData[] => [
  ...tiles.values(),
  ...layers.flatMap((layer) => (layer.kind === 'tiles' && layer.tiles ? [...layer.tiles.values()] : [])),
];

export const PLAIN_GRID = {
  orientation: 'orthogonal',
  staggerAxis: 'y',
  staggerIndex: 'odd',
  hexSide: 0,
  renderOrder: 'right-down',
} as const;

export const PLAIN_LAYER: Omit<LayerBase, 'name'> = {
  class: '',
  properties: {},
  visible: true,
  opacity: 1,
  tint: 0xffffff,
  offsetX: 0,
  offsetY: 0,
  parallaxX: 1,
  parallaxY: 1,
};
