import type { Files } from '../files/files.js';
import type { MapData } from '../model.js';
import { Entry } from './entry.js';
import { readLevel } from './level.js';
import { Project } from './project.js';
import { Atlases } from './tile-sets.js';

/** Whether a text is a project or a level of LDtk's, even one that is cut short. A Tiled map's properties may have any keys. */
export const isLdtk = (text: string): boolean =>
  /^\s*\{/.test(text) &&
  /"(jsonVersion|layerInstances)"\s*:|"fileType"\s*:\s*"LDtk/.test(text) &&
  !/"tiledversion"\s*:/.test(text);

/** A level, from its own file if it has one. */
async function contentsOf(files: Files, level: Entry, taken: Set<string>): Promise<Entry> {
  if (level.has('layerInstances') || !level.has('externalRelPath')) return level;
  const url = files.locate(level.url, level.path('externalRelPath'));
  // Otherwise two small files could make any number of large levels.
  if (taken.has(url)) level.refuse("its file is another level's too. Save the project again in LDtk.");
  taken.add(url);
  return new Entry(await files.json(url, level.url, level.place), url);
}

/** The levels of all a project's worlds, in the editor's order. */
export async function readLdtk(files: Files, url: string): Promise<MapData[]> {
  const root = new Entry(await files.json(url), url);
  if (!root.has('defs') && root.has('layerInstances'))
    root.refuse(
      "it is one level of an LDtk project, and lacks the project's definitions. Load the .ldtk file, and choose the level with add(name, { level }).",
    );
  const project = new Project(root, files);
  const atlases = new Atlases(project);
  const worlds = root.list('worlds').length > 0 ? root.children('worlds', 'world') : [root];
  const levels = worlds.flatMap((world) => {
    const layout = world.raw('worldLayout');
    // A linear world stores no positions, so its levels are laid end to end.
    let end = 0;
    return world.children('levels', 'level').map((entry) => {
      const at =
        layout === 'LinearHorizontal'
          ? { worldX: end, worldY: 0 }
          : layout === 'LinearVertical'
            ? { worldX: 0, worldY: end }
            : { worldX: entry.number('worldX', 0), worldY: entry.number('worldY', 0) };
      end += entry.whole(layout === 'LinearVertical' ? 'pxHei' : 'pxWid', 1);
      return { entry, head: { ...at, name: entry.text('identifier'), class: world.text('identifier', '') } };
    });
  });
  if (levels.length === 0) root.refuse('it has no levels. Add one in LDtk.');
  const uses = new Map<string, number>();
  for (const { head } of levels) uses.set(head.name, (uses.get(head.name) ?? 0) + 1);
  for (const { entry, head } of levels) {
    if (worlds.length > 1 && uses.get(head.name) !== 1) head.name = `${head.class}/${head.name}`;
    if (entry.has('iid')) project.levelNames.set(entry.raw('iid'), head.name);
  }
  // Level files are fetched together, but read in turn, so that no limit depends on which comes first.
  const taken = new Set<string>();
  const contents = await Promise.all(levels.map(({ entry }) => contentsOf(files, entry, taken)));
  const maps: MapData[] = [];
  for (const [i, level] of contents.entries())
    maps.push({ ...(await readLevel(project, atlases, level)), ...levels[i].head });
  return maps;
}
