// It reaches the host only through what that has put on `globalThis`, so that no bundler has anything to resolve.

/** A file from disk where there is one and the URL does not name a server, and otherwise from the network. */
export async function readFile(url: string): Promise<Uint8Array | ArrayBuffer> {
  const disk = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  if (disk && !/^(https?|data|blob):/i.test(url))
    return disk.readFile(/^file:/i.test(url) ? new URL(url) : url);
  if (typeof globalThis.fetch !== 'function')
    throw new Error('nothing here can read files, so give loadGame a `read`');
  const response = await globalThis.fetch(url, { cache: 'no-cache' });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  if (response.headers.get('content-type')?.startsWith('text/html') && !/\.html?($|[?#])/i.test(url))
    throw new Error('the server answered with a page, as many do for a file that is missing');
  return response.arrayBuffer();
}
