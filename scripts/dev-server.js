import { readFileSync } from 'node:fs';
import { createServer } from 'vite';

const { exports } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const ENTRY_POINTS = Object.keys(exports)
  .filter((path) => !/eslint|vite|server|standalone|package/.test(path))
  .map((path) => `escapement${path.slice(1)}`);

/**
 * Serves the project on a free port. No file is watched, so a write cannot reload a page that is in use. The engine
 * is bundled first, as it is in a user's project: as hundreds of modules, it takes a page seconds to load.
 * Servers that run at the same time need different names.
 */
export async function startDevServer(name = 'scripts') {
  const server = await createServer({
    logLevel: 'error',
    cacheDir: `node_modules/.vite/${name}`,
    optimizeDeps: { include: ENTRY_POINTS, force: true },
    server: { port: 0, watch: { ignored: ['**'] } },
  });
  return server.listen();
}
