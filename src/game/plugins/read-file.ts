// It reaches the host only through what that has put on `globalThis`, so that no bundler has anything to resolve.
import { ACCEPT, USE_THE_PLUGIN } from './dev-server.js';

/** The path in a URL, as a server would take it. */
export function pathOf(url: string): string {
  const path = url.split(/[?#]/)[0].replaceAll('\\', '/');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** A path as it is, or else the file that vite would serve for it from the current folder. */
function findOnDisk(url: string, isThere: (path: string) => boolean): string {
  const path = pathOf(url);
  const publicDir = globalThis.process.env.ESCAPEMENT_PUBLIC_DIR ?? 'public';
  const outsideRoot = path.replace(/^\/@fs(\/(?=[a-z]:))?/i, '');
  const found = [url, outsideRoot, `${publicDir}/${path}`, `./${path}`].find(isThere);
  if (found === undefined) throw new Error(`it is not in ${globalThis.process.cwd()}, or in ${publicDir}/`);
  return found;
}

/** The answer of a server that has the file. */
export async function request(url: string): Promise<Response> {
  const options = { cache: 'no-cache', headers: { accept: ACCEPT } } as const;
  const isCodeToVite = /\.tsx($|[?#])/i.test(url);
  // Without our plugin, vite's dev server compiles a tile set as TypeScript, but only in answer to a GET.
  if (import.meta.hot && !import.meta.env.ESCAPEMENT_VITE && isCodeToVite) {
    const { href, origin } = globalThis.location;
    const posted =
      new URL(url, href).origin === origin && (await globalThis.fetch(url, { ...options, method: 'POST' }));
    if (posted && posted.ok) return posted;
  }
  const response = await globalThis.fetch(url, options);
  if (response.status === 500 && isCodeToVite)
    throw new Error(`HTTP 500, as vite gives when it takes a tile set for TypeScript. ${USE_THE_PLUGIN}`);
  if (response.status === 403 && url.includes('/@fs/'))
    throw new Error("HTTP 403. Add its folder to server.fs.allow in vite's config");
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  if (response.headers.get('content-type')?.startsWith('text/html') && !/\.html?($|[?#])/i.test(url))
    throw new Error('the server answered with a page, as many do for a file that is missing');
  return response;
}

/** A file from disk where there is one and the URL does not name a server, and otherwise from the network. */
export async function readFile(url: string): Promise<Uint8Array | ArrayBuffer> {
  const disk = globalThis.process?.getBuiltinModule?.('node:fs');
  if (disk && !/^(https?|data|blob):/i.test(url))
    return disk.promises.readFile(/^file:/i.test(url) ? new URL(url) : findOnDisk(url, disk.existsSync));
  if (typeof globalThis.fetch !== 'function')
    throw new Error('nothing here can read files, so give loadGame a `read`');
  return (await request(url)).arrayBuffer();
}
