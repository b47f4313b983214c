// Finds on disk the file that a page would be served for a URL.
import { dirname, join, resolve } from 'node:path';
import { pathOf, readFile } from '../game/plugins/read-file.js';
import { isFile } from './files.js';

/** The folders that a URL may lead to, likeliest first, and the path that they are served under. */
async function siteOf(game: string): Promise<{ folders: string[]; base: string }> {
  const {
    root,
    base = '/',
    publicDir = 'public',
  } = await (await import('./project-config.js')).projectConfig(game);
  const beside = dirname(game);
  const folders = [
    ...(isFile(join(beside, 'index.html')) && beside !== root ? [beside] : []),
    ...(publicDir ? [resolve(root, publicDir)] : []),
    root,
    beside,
    process.cwd(),
  ];
  return { folders: [...new Set(folders)], base: pathOf(base).replace(/\/?$/, '/') };
}

/** The `read` for a game's plugins. */
export function assetReader(game: string): (url: string) => Promise<Uint8Array | ArrayBuffer> {
  let site: ReturnType<typeof siteOf> | undefined;
  return async (url) => {
    if (/^(https?|data|file):/i.test(url)) return readFile(url);
    const { folders, base } = await (site ??= siteOf(resolve(game)));
    const path = pathOf(url);
    const paths = path.startsWith(base) ? [path.slice(base.length), path] : [path];
    const found = [...paths.flatMap((each) => folders.map((folder) => join(folder, each))), url, path].find(
      isFile,
    );
    if (!found) throw new Error(`it is not in ${folders.join(', or in ')}`);
    return readFile(found);
  };
}
