import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin, ResolvedConfig, UserConfig } from 'vite';
import { ACCEPT, SAVED } from '../game/plugins/dev-server.js';
import { pathOf } from '../game/plugins/read-file.js';
import { isTileSet, mapOf } from './references.js';

function fileOf(url: string, { base, root }: ResolvedConfig): string {
  const path = pathOf(url.startsWith(base) ? url.slice(base.length - 1) : url);
  return path.startsWith('/@fs/') ? path.replace(/^\/@fs(\/(?=[a-z]:))?/i, '') : join(root, path);
}

/** Serves files as they are, and tells the page when one is saved. */
export function serveMaps(): Plugin {
  // Remembered, since a file that is half written may not look like a map.
  const maps = new Set<string>();
  return {
    name: 'escapement:serve-maps',
    apply: 'serve',
    enforce: 'pre',
    config: ({ root = '.', publicDir = 'public' }) =>
      ({
        define: { 'import.meta.env.ESCAPEMENT_VITE': 'true' },
        test: { env: publicDir ? { ESCAPEMENT_PUBLIC_DIR: resolve(root, publicDir) } : {} },
      }) as UserConfig,
    configureServer({ config, middlewares, watcher, ws }) {
      watcher.on('all', (_, file) => ws.send(SAVED, basename(file)));
      middlewares.use(({ headers, url = '' }, response, next) => {
        const file = fileOf(url, config);
        const isImport = /[?&](import|url|raw)\b/.test(url);
        if (headers.accept !== ACCEPT && (isImport || !isTileSet(file))) return next();
        // vite transforms no document, and still applies its rules on what may be served.
        headers['sec-fetch-dest'] = 'document';
        // It watches only its root by itself.
        if (url.includes('/@fs/'))
          response.once('finish', () => response.statusCode < 400 && watcher.add(file));
        next();
      });
    },
    load: {
      filter: { id: /[?&]url\b/ },
      handler(id) {
        const file = maps.has(id) ? id.split('?')[0] : mapOf(id);
        if (!file) return undefined;
        maps.add(id);
        const { base, consumer, plugins, server } = this.environment.config;
        const { href, pathname } = pathToFileURL(file);
        const onDisk = consumer === 'server' || plugins.some(({ name }) => name.startsWith('vitest'));
        // By its whole path, so that `..` can lead out of the root.
        const url = onDisk ? href : `${server.origin ?? ''}${base}@fs${pathname}`;
        return { code: `export default ${JSON.stringify(url)};`, moduleType: 'js' };
      },
    },
    // The page reads a saved map again by itself, and no code has changed.
    hotUpdate: ({ modules }) => modules.filter(({ id }) => !maps.has(id ?? '')),
  };
}
