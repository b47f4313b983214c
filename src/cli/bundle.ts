// Has vite turn a game into one module, in memory. A build, unlike the dev server, needs no port and no cache on disk.
import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, defaultServerConditions, defaultServerMainFields, mergeConfig } from 'vite';
import type { InlineConfig, Rolldown } from 'vite';
import { assetUrls, importMeta, sources, unknownEntries } from './bundle-plugins.js';
import { computedImports } from './computed-imports.js';
import { entryUrl, readEntries } from './engine-imports.js';
import { projectConfig } from './project-config.js';

/** vite leaves standard decorators and `accessor` as they are, and Node has neither. */
async function lowerDecorators(code: string): Promise<string> {
  if (!/(?:^|[=;{]|export|default)\s*@[\w$(]|\baccessor\s/m.test(code)) return code;
  const { transform } = await import('esbuild');
  return (await transform(code, { target: 'node20', sourcemap: 'inline', logLevel: 'silent' })).code;
}

/** `host` chooses between the builds of a dependency that has one for each. */
export async function bundle(game: string, host: 'browser' | 'node'): Promise<string> {
  // As the dev server does. It decides `import.meta.env.DEV`, which a build would otherwise make false.
  process.env.NODE_ENV ||= 'development';
  const project = await projectConfig(game);
  const entries = readEntries();
  // Node cannot share these with the command as they are: the one is a copy of the engine, and the other is JSON.
  const bundled = ['escapement/standalone', 'escapement/package.json'];
  const own: InlineConfig = {
    configFile: false,
    logLevel: 'silent',
    plugins: [assetUrls(), unknownEntries(entries), sources(entries), importMeta(), computedImports()],
    resolve: {
      alias: bundled.map((find) => ({ find, replacement: fileURLToPath(entryUrl(entries, find)) })),
      ...(host === 'node' && {
        conditions: [...defaultServerConditions],
        mainFields: [...defaultServerMainFields],
      }),
      tsconfigPaths: project.resolve?.tsconfigPaths ?? true,
    },
    build: {
      // A library gets none of the code that preloads scripts and styles into a page.
      lib: { entry: game, formats: ['es'], fileName: 'game', cssFileName: 'game' },
      write: false,
      minify: false,
      cssMinify: false,
      sourcemap: 'inline',
      target: 'node20',
      reportCompressedSize: false,
      rolldownOptions: {
        platform: 'node',
        treeshake: false,
        // This is asked before any alias is applied.
        external: (id) => isBuiltin(id) || (entries.has(id) && !bundled.includes(id)),
        output: {
          codeSplitting: false,
          paths: (id) => (entries.has(id) ? entryUrl(entries, id) : id),
          sourcemapExcludeSources: true,
          sourcemapPathTransform: (source, map) => pathToFileURL(resolve(dirname(map), source)).href,
        },
      },
    },
  };
  const [{ output }] = [await build(mergeConfig(project, own))].flat() as Rolldown.RolldownOutput[];
  return lowerDecorators(output[0].code);
}
