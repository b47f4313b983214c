// Writes and loads the files that the tests of Tiled's formats read.
import { createGame, loadGame } from 'escapement';
import type { Plugin } from 'escapement';
import { tiles } from 'escapement/tiles';
import type { TileMap } from 'escapement/tiles';
import { PNG } from 'pngjs';

export const png = (width: number, height: number): Buffer => PNG.sync.write(new PNG({ width, height }));

const LAND = png(64, 32);

/** Eight tiles. */
export const SET =
  '<tileset firstgid="1" name="Land" tilewidth="16" tileheight="16"><image source="land.png"/></tileset>';
export const JSON_SET = { firstgid: 1, name: 'Land', tilewidth: 16, tileheight: 16, image: 'land.png' };

const GRID = { orientation: 'orthogonal', width: 3, height: 2, tilewidth: 16, tileheight: 16 };

export function tmx(body: string, fields: object = {}): string {
  const attributes = Object.entries({ ...GRID, ...fields }).map(([name, value]) => `${name}="${value}"`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<map ${attributes.join(' ')}>\n${body}\n</map>\n`;
}

export const tmj = (fields: object): string =>
  JSON.stringify({ type: 'map', ...GRID, tilesets: [JSON_SET], layers: [], ...fields }, null, 1);

export const layer = (data: string, how = 'encoding="csv"'): string =>
  `<layer name="Ground"><data ${how}>${data}</data></layer>`;

/** Loads `maps/level`, which is `text`, and adds it to a game. `latest` gives the map of the last game of the definition. */
export async function open(
  text: unknown,
  others: Record<string, unknown> = {},
  { redirect = {}, plugins = [] as Plugin[] } = {},
) {
  const files = { 'maps/level': text, 'maps/land.png': LAND, ...others } as Record<string, string>;
  const read = (url: string): string => {
    if (decodeURI(url) in files) return files[decodeURI(url)];
    throw new Error('no such file');
  };
  const plugin = tiles({ maps: { level: 'maps/level' }, redirect });
  let map!: TileMap;
  const definition = await loadGame(
    {
      name: 'tiled',
      capacity: 256,
      plugins: [plugin, ...plugins],
      setup: (game) => void (map = game.use(plugin).add('level')),
    },
    { read },
  );
  const game = createGame(definition);
  return { definition, game, map, latest: () => map, warnings: game.warnings.map(({ message }) => message) };
}
