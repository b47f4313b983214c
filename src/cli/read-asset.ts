// Finds on disk the file that a page would be served for a URL.
import { dirname, join, resolve } from 'node:path';
import { readFile } from '../game/plugins/read-file.js';
import { isFile } from './files.js';

/** Where a URL may lead, likeliest first. */
async function foldersOf(game: string): Promise<string[]> {
  const { root, publicDir = 'public' } = await (await import('./project-config.js')).projectConfig(game);
  const beside = dirname(game);
  return [
    ...(isFile(join(beside, 'index.html')) && beside !== root ? [beside] : []),
    ...(publicDir ? [resolve(root, publicDir)] : []),
    root,
    beside,
    process.cwd(),
  ];
}

function pathOf(url: string): string {
  const path = url.split(/[?#]/)[0];
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The `read` for a game's plugins. */
export function assetReader(game: string): (url: string) => Promise<Uint8Array | ArrayBuffer> {
  let folders: Promise<string[]> | undefined;
  return async (url) => {
    if (/^(https?|data|file):/i.test(url)) return readFile(url);
    const places = [...new Set(await (folders ??= foldersOf(resolve(game))))];
    const found = [...places.map((folder) => join(folder, pathOf(url))), url].find(isFile);
    if (!found) throw new Error(`it is not in ${places.join(', or in ')}`);
    return readFile(found);
  };
}
