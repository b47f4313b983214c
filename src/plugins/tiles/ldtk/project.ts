import type { Files } from '../files/files.js';
import type { Picture } from '../files/pictures.js';
import { MAX_FILE_CELLS } from '../model.js';
import type { TileData } from '../model.js';
import { readPicture } from '../sprites/read.js';
import { Entry } from './entry.js';

type Kind = 'layer' | 'entity' | 'tile set';

/** The most that the levels of one project may have together. The last is work, which a file could make quadratic. */
const LIMITS = {
  cells: MAX_FILE_CELLS,
  layers: 1 << 16,
  'kinds of tile': 1 << 22,
  'tiles outside their images': 1 << 16,
  'pairs of tiles that lie close together': 1 << 26,
};

/** What the levels of a project share: its definitions, its files and its limits. */
export class Project {
  /** Each level's name, by its `iid`. */
  readonly levelNames = new Map<unknown, string>();
  /** The values of int-grids, by all that they depend on. Every level has the same layers. */
  readonly values = new Map<string, ReadonlyMap<number, TileData>>();
  private readonly definitions: Record<Kind, Map<number, Entry>>;
  private readonly spent = new Map<string, number>();

  constructor(
    readonly root: Entry,
    private readonly files: Files,
  ) {
    const all = new Entry(
      root.raw('defs') ?? root.refuse('it has no "defs". Save the project again in LDtk.'),
      root.url,
    );
    const byUid = (key: string, kind: Kind): Map<number, Entry> =>
      new Map(all.children(key, kind).map((each) => [each.number('uid'), each]));
    this.definitions = {
      layer: byUid('layers', 'layer'),
      entity: byUid('entities', 'entity'),
      'tile set': byUid('tilesets', 'tile set'),
    };
  }

  get tileSets(): Entry[] {
    return [...this.definitions['tile set'].values()];
  }

  /** The definition whose uid is at a key. */
  definition(kind: Kind, user: Entry, key: string): Entry {
    const uid = user.number(key);
    return (
      this.definitions[kind].get(uid) ??
      user.refuse(`the project defines no ${kind} with the uid ${uid}. Save it again in LDtk.`)
    );
  }

  /** Paths are from the project's file, also where they are written in a level's. */
  picture(user: Entry, key: string): Promise<Picture> {
    return readPicture(this.files, this.files.locate(this.root.url, user.path(key)), user.url, user.place);
  }

  warn({ url, place }: Entry, problem: string): void {
    this.files.warn(url, place, problem);
  }

  /** To be called before the memory or time is taken. */
  spend(what: keyof typeof LIMITS, count: number, user: Entry, remedy = 'Split it up.'): void {
    const total = (this.spent.get(what) ?? 0) + count;
    if (total > LIMITS[what])
      user.refuse(`the project's levels have more than ${LIMITS[what]} ${what} together. ${remedy}`);
    this.spent.set(what, total);
  }
}
