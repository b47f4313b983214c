import type { TileData, TileLayerData } from '../model.js';
import type { Entry } from './entry.js';
import { PLAIN_TILE } from './tile-sets.js';

const MAX_VALUE = 0xffff;

type Grid = NonNullable<TileLayerData['grid']>;

/** An int-grid's values as tiles, whose ids they are. The editor shows their colours only where no rules draw tiles. */
export function readValues(definition: Entry, grid: Grid, colored: boolean): Map<number, TileData> {
  const groups = new Map(
    definition
      .children('intGridValuesGroups', 'group')
      .map((group) => [group.raw('uid'), group.text('identifier', '')]),
  );
  return new Map(
    definition.children('intGridValues', 'value').map((value, i) => {
      const id = value.whole('value', 1, i + 1);
      if (id > MAX_VALUE) value.refuse(`${id} is more than ${MAX_VALUE}. Use a smaller value.`);
      const group = groups.get(value.raw('groupUid'));
      const tile = {
        ...PLAIN_TILE,
        id,
        class: value.text('identifier', ''),
        properties: group ? Object.freeze({ group }) : PLAIN_TILE.properties,
        color: colored ? value.color('color') : undefined,
        width: grid.tileWidth,
        height: grid.tileHeight,
      };
      return [id, Object.freeze(tile)];
    }),
  );
}

export function readCells(
  layer: Entry,
  { columns, rows }: Grid,
  values: ReadonlyMap<number, TileData>,
): Uint32Array {
  const cells = new Uint32Array(columns * rows);
  const put = (value: unknown, index: number): void => {
    if (value !== 0 && !values.has(value as number))
      layer.refuse(
        `column ${index % columns}, row ${Math.floor(index / columns)} holds ${typeof value === 'number' ? value : 'something'}, which is none of the layer's values. Define it, or erase it.`,
      );
    cells[index] = value as number;
  };
  if (layer.has('intGrid') && !layer.has('intGridCsv')) {
    // Early versions list the cells that are set, and count values from 0.
    for (const cell of layer.children('intGrid', 'cell'))
      put(cell.whole('v', 0) + 1, cell.number('coordId', undefined, 0, cells.length - 1));
    return cells;
  }
  const list = layer.list('intGridCsv');
  if (list.length !== cells.length)
    layer.refuse(
      `it has ${list.length} values for ${columns} by ${rows} cells. Save the project again in LDtk.`,
    );
  list.forEach(put);
  return cells;
}
