import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { defineConfig } from 'vitest/config';
import { escapement } from './src/vite/index.js';
import { projects } from './test/projects.js';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** Saving a game hands its new definition to the gallery, in place of reloading the page. */
const hotGames: Plugin = {
  name: 'hot-games',
  apply: 'serve',
  transform(code, id) {
    if (!/\/games\/[^/]+\/game\.ts$/.test(id)) return undefined;
    return {
      code: `${code}\nimport.meta.hot?.accept((m) => dispatchEvent(new CustomEvent('game-saved', { detail: m?.default })));`,
      map: null,
    };
  },
};

export default defineConfig({
  base: './',
  plugins: [hotGames, escapement()],
  resolve: {
    alias: [
      { find: /^escapement$/, replacement: source('index.ts') },
      { find: /^escapement\/(browser|devtools|eslint|vite|server)$/, replacement: source('$1/index.ts') },
      { find: /^escapement\/(?!standalone$)([\w-]+)$/, replacement: source('plugins/$1/index.ts') },
    ],
  },
  // Listed, so that finding one late does not reload the page in the middle of a game.
  optimizeDeps: {
    noDiscovery: true,
    include: [
      'bitecs',
      'color-name',
      'earcut',
      'howler',
      'stats.js',
      '@jridgewell/trace-mapping',
      '@rgrove/parse-xml',
      'fflate',
      'fzstd',
      '@dimforge/rapier2d-deterministic-compat',
      'uplot',
      'lil-gui',
    ],
  },
  // An isolated page gets a finer clock, which the profiler needs.
  server: {
    headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' },
  },
  build: { outDir: 'site', assetsInlineLimit: 0 },
  test: {
    // Most tests set their scenes up from outside a tick, which a game is warned of.
    onConsoleLog: (text) => !text.startsWith('Escapement: '),
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects,
  },
});
