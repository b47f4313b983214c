// Where the command differs from a page: files are on disk, and nothing is reloaded.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformWithOxc } from 'vite';
import type { Plugin, ResolvedConfig, Rolldown } from 'vite';
import { readText } from '../math/text.js';
import { entryUrl, standInFor } from './engine-imports.js';
import { isFile } from './files.js';

const ASSET = '\0escapement-asset:';
const HOT_METHODS = ['accept', 'acceptExports', 'dispose', 'prune', 'invalidate', 'on', 'off', 'send'];

const withoutQuery = (id: string): string => id.replace(/\?.*$/, '');

/** An imported asset is its file's URL. Nothing draws or plays it, so the file need not exist. */
export function assetUrls(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'escapement:asset-urls',
    enforce: 'pre',
    configResolved: (resolved) => void (config = resolved),
    async resolveId(id, importer) {
      const name = withoutQuery(id);
      if (!importer || /[?&](raw|inline)\b/.test(id)) return undefined;
      const beside = resolve(dirname(importer), name);
      if (!/[?&]url\b/.test(id) && !config.assetsInclude(beside)) return undefined;
      const inPublic = config.publicDir && name.startsWith('/') ? join(config.publicDir, name) : '';
      const found = isFile(inPublic) ? inPublic : (await this.resolve(name, importer))?.id;
      const url = pathToFileURL(found ?? beside).href;
      // Encoded, so that no other plugin takes it by its ending.
      return ASSET + Buffer.from(url).toString('hex');
    },
    load: (id) =>
      id.startsWith(ASSET)
        ? `export default ${JSON.stringify(Buffer.from(id.slice(ASSET.length), 'hex').toString())};`
        : undefined,
  };
}

/** Refuses an entry point that this copy lacks, which would otherwise be looked for in another. */
export const unknownEntries = (entries: ReadonlyMap<string, string>): Plugin => ({
  name: 'escapement:unknown-entries',
  enforce: 'pre',
  resolveId: (id) => void (/^escapement\/[\w/-]*$/.test(id) && entryUrl(entries, id)),
});

/** Reads sources in any Unicode encoding, and puts this copy of the engine in the place of others. */
export const sources = (entries: ReadonlyMap<string, string>): Plugin => ({
  name: 'escapement:sources',
  load(id) {
    if (!/\.([cm]?[jt]sx?|json)$/.test(id) || !isFile(id)) return undefined;
    const source = readText('escapement', readFileSync(id), Infinity);
    return standInFor(entries, id.replaceAll('\\', '/'), source) ?? source;
  },
});

async function defineMeta(source: string, id: string): Promise<Rolldown.TransformResult> {
  const path = withoutQuery(id);
  if (!/import\.meta\.(url|hot)/.test(source) || !isAbsolute(path)) return undefined;
  const define = {
    'import.meta.url': JSON.stringify(pathToFileURL(path).href),
    'import.meta.hot.data': '{}',
    ...Object.fromEntries(HOT_METHODS.map((name) => [`import.meta.hot.${name}`, '(() => {})'])),
  };
  const { code, map } = await transformWithOxc(source, path, { lang: 'js', define, sourcemap: true });
  return { code, map };
}

/**
 * Each module keeps its own `import.meta.url`. `import.meta.hot` is undefined, so that code for a page is skipped,
 * but a call that does not check for it is harmless.
 */
export function importMeta(): Plugin[] {
  /** The modules that were not yet JavaScript, such as styles, or what a late plugin compiles. */
  const waiting = new Set<string>();
  return [
    {
      name: 'escapement:import-meta',
      transform: (source, id) => defineMeta(source, id).catch(() => void waiting.add(id)),
    },
    {
      name: 'escapement:late-import-meta',
      transform: {
        order: 'post',
        handler: (source, id) => (waiting.has(id) ? defineMeta(source, id) : undefined),
      },
    },
  ];
}
