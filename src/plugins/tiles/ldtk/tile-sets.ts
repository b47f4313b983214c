import type { Data } from 'escapement';
import { isObject } from '../../rules.js';
import type { Picture } from '../files/pictures.js';
import type { TileData } from '../model.js';
import type { Entry } from './entry.js';
import { frozen } from './fields.js';
import type { Project } from './project.js';

/** The most tiles in all the tile sets of a project. */
const MAX_TILES = 1 << 20;

const NONE = Object.freeze([]);

/** A still tile with nothing special about it. */
export const PLAIN_TILE = {
  class: '',
  properties: Object.freeze({}),
  offsetX: 0,
  offsetY: 0,
  outlines: NONE,
  animation: NONE,
};

/** Custom data is free text, in which people often write a JSON object. */
function parseCustomData(entry: Entry): [string, Data][] {
  const data = entry.text('data');
  let json: unknown;
  try {
    json = JSON.parse(data);
  } catch {
    json = data;
  }
  return isObject(json) ? Object.entries(frozen(json, entry) as object) : [['data', data]];
}

/** A tile set. Its ids follow those of the one before it in the project, so a tile has one id in every level. */
export class Atlas {
  readonly size: number;
  readonly count: number;
  /** Nothing for LDtk's built-in icons, and for a set that was given no image. */
  picture: Picture | undefined;
  private readonly columns: number;
  private readonly rows: number;
  private readonly padding: number;
  private readonly step: number;
  private made: TileData[] | undefined;

  constructor(
    readonly entry: Entry,
    private readonly firstId: number,
  ) {
    this.size = entry.whole('tileGridSize', 1);
    this.padding = entry.whole('padding', 0, 0);
    this.step = this.size + entry.whole('spacing', 0, 0);
    this.columns = this.fit(entry.whole('pxWid', 0));
    this.rows = this.fit(entry.whole('pxHei', 0));
    this.count = this.columns * this.rows;
  }

  /** In LDtk's order. */
  get tiles(): readonly TileData[] {
    return (this.made ??= this.make());
  }

  /** The tile whose top left is at a point of the image. */
  at(x: number, y: number): TileData | undefined {
    const [column, row] = [(x - this.padding) / this.step, (y - this.padding) / this.step];
    if (!Number.isInteger(column) || !Number.isInteger(row) || column < 0 || column >= this.columns)
      return undefined;
    return this.tiles[row * this.columns + column];
  }

  async load(project: Project): Promise<void> {
    const { entry } = this;
    if (entry.has('relPath')) this.picture = await project.picture(entry, 'relPath');
    const { width = 0, height = 0 } = this.picture ?? {};
    const inside = Math.min(this.fit(width), this.columns) * Math.min(this.fit(height), this.rows);
    const remedy = `It is said to be ${entry.raw('pxWid')} by ${entry.raw('pxHei')} pixels: restore its image, or save the project again in LDtk.`;
    project.spend('tiles outside their images', this.count - inside, entry, remedy);
    if (!this.picture) {
      const lack = entry.has('embedAtlas')
        ? "LDtk's built-in icons are not in the project"
        : 'it has no image';
      return project.warn(entry, `${lack}, so its tiles are not drawn. Give it an image of your own.`);
    }
    if (width !== entry.raw('pxWid') || height !== entry.raw('pxHei'))
      project.warn(
        entry,
        `its image has changed size, to ${width} by ${height}. Save the project again in LDtk.`,
      );
  }

  /** How many tiles begin within a length of the image. */
  private fit(length: number): number {
    return Math.max(Math.ceil((length - 2 * this.padding) / this.step), 0);
  }

  private make(): TileData[] {
    const { entry, picture, size, columns, padding, step } = this;
    const classes = new Map<unknown, string>();
    const properties = new Map<unknown, [string, Data][]>();
    const listOf = (index: unknown) => properties.get(index) ?? properties.set(index, []).get(index) ?? [];
    for (const tag of entry.children('enumTags', 'tag'))
      for (const index of tag.list('tileIds')) {
        if (!classes.has(index)) classes.set(index, tag.text('enumValueId'));
        listOf(index).push([tag.text('enumValueId'), true]);
      }
    for (const custom of entry.children('customData', 'custom data'))
      for (const pair of parseCustomData(custom)) listOf(custom.number('tileId')).push(pair);
    return Array.from({ length: this.count }, (_, i) => {
      const [x, y] = [padding + (i % columns) * step, padding + Math.floor(i / columns) * step];
      const own = properties.get(i);
      // Written out, since a spread is slow, and there may be a million tiles.
      return {
        id: this.firstId + i,
        class: classes.get(i) ?? '',
        properties: own ? Object.freeze(Object.fromEntries(own)) : PLAIN_TILE.properties,
        region: picture && { picture, x, y, width: size, height: size },
        width: size,
        height: size,
        offsetX: 0,
        offsetY: 0,
        outlines: NONE,
        animation: NONE,
      };
    });
  }
}

/** A project's tile sets. An image is read only once a level needs it. */
export class Atlases {
  /** The first id that no set has. */
  readonly spareId: number = 1;
  private readonly all = new Map<Entry, Atlas>();
  private readonly loaded = new Set<Atlas>();

  constructor(private readonly project: Project) {
    for (const entry of project.tileSets) {
      const atlas = new Atlas(entry, this.spareId);
      if ((this.spareId += atlas.count) > MAX_TILES + 1)
        entry.refuse(
          `the project's tile sets have more than ${MAX_TILES} tiles. Use fewer, or a larger grid.`,
        );
      this.all.set(entry, atlas);
    }
  }

  /** The set whose uid is at a key. */
  async get(user: Entry, key: string): Promise<Atlas> {
    const atlas = this.all.get(this.project.definition('tile set', user, key)) as Atlas;
    if (!this.loaded.has(atlas)) await atlas.load(this.project);
    this.loaded.add(atlas);
    return atlas;
  }
}
