import { math } from 'escapement';
import { orient } from '../map/draw.js';
import type { LayerState } from '../map/layer-state.js';
import { TILE_ID } from '../model.js';
import type { TileData } from '../model.js';
import { OPEN } from './roles.js';
import type { Roles } from './roles.js';

/** What a cell's value collides as, from the top left of the cell's box. */
export interface Form {
  readonly role: number;
  readonly outlines: readonly (readonly number[])[];
  /** Whether those were drawn on the tile, and are not just the cell's. */
  readonly drawn: boolean;
  /** Set if it is one rectangle as wide as an orthogonal cell, which can be merged with its neighbours. */
  readonly band: { readonly top: number; readonly bottom: number } | undefined;
}

/** The flags of a cell are its top four bits. */
const FLAG_SETS = Array.from({ length: 16 }, (_, flags) => (flags << 28) >>> 0);

/** The forms of one layer's cells. They follow from its tile set alone, so edits and rewinds leave them as they are. */
export class Forms {
  private readonly known = new Map<number, Form>();
  private farthest: number | undefined = undefined;

  constructor(
    readonly layer: LayerState,
    readonly roles: Roles,
  ) {}

  /** How far an outline may reach past its cell's box. */
  get reach(): number {
    if (this.farthest !== undefined) return this.farthest;
    const { geometry, data, source } = this.layer;
    const { tileWidth, tileHeight } = geometry;
    let most = 0;
    for (const tile of (data.tiles ?? source.map.tiles).values())
      for (const flags of tile.outlines.length > 0 ? FLAG_SETS : [])
        for (const points of this.place(tile, flags))
          for (let i = 0; i < points.length; i++)
            most = Math.max(most, -points[i], points[i] - (i & 1 ? tileHeight : tileWidth));
    return (this.farthest = most);
  }

  /** The cell must not be empty. */
  of(cell: number): Form {
    let form = this.known.get(cell);
    if (form) return form;
    const { set, geometry } = this.layer;
    const tile = set.kinds[cell & TILE_ID]?.tile;
    const drawn = tile !== undefined && tile.outlines.length > 0;
    const outlines = drawn ? this.place(tile, cell) : [geometry.outline];
    const merges = geometry.grid.orientation === 'orthogonal' && outlines.length === 1;
    const band = merges ? bandOf(outlines[0], geometry.tileWidth) : undefined;
    this.known.set(cell, (form = { role: this.roles.get(cell & TILE_ID) ?? OPEN, outlines, drawn, band }));
    return form;
  }

  /** A tile's outlines, flipped, turned and moved as its picture is. */
  private place({ outlines, width, height, offsetX, offsetY }: TileData, cell: number): number[][] {
    const { grid, tileHeight } = this.layer.geometry;
    const turn = { flipX: false, flipY: false, angle: 0 };
    const swapped = orient(cell, grid.orientation === 'hexagonal', turn);
    const [cos, sin] = [math.cosDeg(turn.angle), math.sinDeg(turn.angle)];
    const middleX = offsetX + (swapped ? height : width) / 2;
    const middleY = offsetY + tileHeight - (swapped ? width : height) / 2;
    return outlines.map((points) =>
      points.map((_, i) => {
        const x = (points[i & ~1] - width / 2) * (turn.flipX ? -1 : 1);
        const y = (points[i | 1] - height / 2) * (turn.flipY ? -1 : 1);
        return i & 1 ? middleY - x * sin + y * cos : middleX + x * cos + y * sin;
      }),
    );
  }
}

function bandOf(points: readonly number[], width: number): Form['band'] {
  if (points.length !== 8) return undefined;
  const [top, bottom] = [Math.min(points[1], points[5]), Math.max(points[1], points[5])];
  for (let i = 0; i < 8; i += 2) {
    const [x, y] = [points[i], points[i + 1]];
    const straight = (x === points[(i + 2) % 8]) !== (y === points[(i + 3) % 8]);
    if (!straight || (x !== 0 && x !== width) || x === points[(i + 4) % 8]) return undefined;
  }
  return top < bottom ? { top, bottom } : undefined;
}
