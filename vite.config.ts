import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { defineConfig } from 'vitest/config';
import { escapement } from './src/vite/index.js';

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

/** Slow on software GL, so they have scripts of their own. */
const DRAWING = 'test/browser/{render,pictures,paint,play,mesh,tiles,sprites,cells}.test.ts';

const DEVTOOLS = 'test/browser/{devtools,rewind,lab,net}.test.ts';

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
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{browser,cluster,engines,package,sweep}/**'],
          execArgv: ['--expose-gc'],
          // The default leaves a core to a browser, which these do not need.
          maxWorkers: '100%',
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/browser/*.test.ts'],
          exclude: [DRAWING, DEVTOOLS],
          globalSetup: 'test/browser/server.ts',
          expect: { poll: { timeout: 20_000 } },
        },
      },
      ...Object.entries({ drawing: DRAWING, devtools: DEVTOOLS }).map(([name, files]) => ({
        extends: true as const,
        test: {
          name,
          include: [files],
          globalSetup: 'test/browser/server.ts',
          expect: { poll: { timeout: 20_000 } },
        },
      })),
      {
        extends: true,
        test: {
          name: 'firefox',
          include: ['test/browser/{input,sound,pictures,paint}.test.ts'],
          provide: { browser: 'firefox' },
          globalSetup: 'test/browser/server.ts',
          expect: { poll: { timeout: 20_000 } },
        },
      },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          testTimeout: 600_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
      {
        extends: true,
        test: { name: 'sweep', include: ['test/sweep/*.test.ts'], execArgv: ['--expose-gc'] },
      },
      { extends: true, test: { name: 'cluster', include: ['test/cluster/*.test.ts'] } },
      { extends: true, test: { name: 'engines', include: ['test/engines/*.test.ts'] } },
    ],
  },
});
