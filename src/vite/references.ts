// Finds the files that a map or a sprite refers to. It only skims: the game's readers say what is wrong with a file.
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, posix, relative, resolve, sep } from 'node:path';
import { isLfsPointer, readText } from '../math/text.js';

const EDITORS_OWN = /\.(tm[xj]|tsj|t[xj]|ldtkl?|ase|aseprite)$/i;
const MAY_BE_A_MAP = /\.(json|xml)$/i;
const MAY_REFER = /\.(tm[xj]|ts[xj]|t[xj]|ldtkl?|json|xml)$/i;
/** With the above, all that is followed, so that a map from elsewhere cannot have just any file published. */
const PICTURE = /\.(png|jpe?g|gif|bmp|webp|svg|ase|aseprite)$/i;

const PATH_KEYS = ['source', 'image', 'template', 'relPath', 'bgRelPath', 'externalRelPath'];
/** What an author has typed in, under names of their own. */
const AUTHORS_KEYS = ['properties', 'fieldInstances'];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export const isFile = (path: string): boolean => {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
};

const textOf = (file: string): string => readText('escapement/vite', readFileSync(file), Infinity);

const unescapeXml = (text: string): string =>
  text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(amp|lt|gt|quot|apos));/gi, (all, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? all),
  );

function pathsInXml(text: string): string[] {
  const tags = text.matchAll(/<!--[^]*?(?:-->|$)|<(?:tileset|image|object)\s([^<]*)/g);
  return [...tags].flatMap(([, attributes = '']) =>
    [...attributes.matchAll(/(?<![\w:-])([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)]
      .filter(([, name]) => PATH_KEYS.includes(name))
      .map(([, , double, single]) => unescapeXml(double ?? single)),
  );
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function pathsInJson(text: string, file: string): string[] {
  const paths: string[] = [];
  const waiting = [parse(text)];
  const { frames, meta } = Object(waiting[0]);
  // A sprite sheet that names no image, or one on the artist's disk, has it beside itself.
  if (frames && meta instanceof Object) {
    const image = String(meta.image ?? basename(file).replace(/\.\w+$/, '.png'));
    meta.image =
      /^([a-z]:)?[/\\]/i.test(image) && /aseprite|libresprite/i.test(meta.app)
        ? image.replace(/^.*[/\\]/, '')
        : image;
  }
  for (const node of waiting) {
    for (const [key, value] of Object.entries(node ?? {})) {
      if (typeof value === 'string' && PATH_KEYS.includes(key)) paths.push(value);
      else if (key === 'related_multi_packs' && Array.isArray(value)) paths.push(...value.map(String));
      else if (typeof value === 'object' && !AUTHORS_KEYS.includes(key)) waiting.push(value);
    }
  }
  return paths;
}

/** Whether a `.tsx` file is Tiled's, and not TypeScript. */
export const isTileSet = (file: string): boolean =>
  /\.tsx$/i.test(file) && isFile(file) && /^\s*<(\?xml|!|tileset\s)/.test(textOf(file));

const holdsLfsPointer = (file: string): boolean =>
  statSync(file).size < 1024 && isLfsPointer(readFileSync(file, 'latin1'));

/** The keys that tell each kind of JSON: a map, a project, two kinds of sheet, a tile set, a template and a level. */
const SIGNS = [
  ['layers', 'tilewidth'],
  ['defs', 'levels'],
  ['frames'],
  ['textures', 'meta'],
  ['tilewidth', 'tileheight', 'name'],
  ['type', 'object', 'tileset'],
  ['layerInstances'],
];

/** Whether a file is a map or a sprite, or a part of one that a game may name in `redirect`. Other JSON and XML is left to vite. */
export function isMap(file: string): boolean {
  if (isTileSet(file)) return true;
  if (!(EDITORS_OWN.test(file) || MAY_BE_A_MAP.test(file)) || !isFile(file)) return false;
  if (EDITORS_OWN.test(file)) return true;
  const text = textOf(file);
  if (/^\s*</.test(text)) return /<(map|tileset)\s[^>]*\btilewidth\b/.test(text);
  const json = Object(parse(text));
  return SIGNS.some((keys) => keys.every((key) => key in json));
}

/** The maps and every file that they lead to, a folder that no path leaves, and why any file is left out. */
export function gather(maps: readonly string[]): { files: string[]; top: string; problems: string[] } {
  const problems: string[] = [];
  let top = dirname(resolve(maps[0]));
  const reach = (folder: string): void => {
    while (relative(top, folder).split(sep)[0] === '..') top = dirname(top);
  };
  // Each with the folder that its paths start from, which for an LDtk level is its project's.
  const project = maps.find((map) => /\.ldtk$/i.test(map));
  const files = new Map(
    maps.map((map) => [resolve(map), dirname(/\.ldtkl$/i.test(map) ? (project ?? map) : map)]),
  );
  for (const [file, folder] of files) {
    reach(dirname(file));
    if (holdsLfsPointer(file))
      problems.push(`${file} is a Git LFS pointer. Get the file itself with \`git lfs pull\`.`);
    if (!MAY_REFER.test(file)) continue;
    const text = textOf(file);
    for (const written of new Set(/^\s*</.test(text) ? pathsInXml(text) : pathsInJson(text, file))) {
      if (/^(https?:|data:|[/\\]|$)/i.test(written)) continue;
      // On Windows it may be there, but no site can have it under that name.
      if (/^[a-z]:/i.test(written)) {
        problems.push(
          `${file} refers to "${written}", which is a place on one computer's disk. The site will lack it, unless tiles({ redirect }) names another.`,
        );
        continue;
      }
      const path = posix.normalize(written.replaceAll('\\', '/'));
      const target = resolve(folder, path);
      // A path may climb higher than where it ends.
      if (isFile(target)) reach(resolve(folder, /^(\.\.\/)*/.exec(path)?.[0] ?? ''));
      if (!isFile(target))
        problems.push(
          `${file} refers to "${written}", which is not there. The site will lack it, unless tiles({ redirect }) names another.`,
        );
      else if (MAY_REFER.test(target) || PICTURE.test(target))
        files.set(target, /\.ldtkl$/i.test(target) ? folder : dirname(target));
      else
        problems.push(
          `${file} refers to "${written}", which by its ending is no tile set, level or image. The site will lack it.`,
        );
    }
  }
  return { files: [...files.keys()].sort(), top, problems };
}

/** The map that a module stands for, if it is one that was imported with `?url`. */
export function mapOf(id: string): string | undefined {
  const [file, query] = id.split('?');
  return /(^|&)url(&|$)/.test(query ?? '') && isMap(file) ? file : undefined;
}
