import { build } from 'esbuild';
import type { Message, Plugin } from 'esbuild';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkDefinition } from '../game/definition.js';
import type { GameDefinition } from '../game/definition.js';
import { readText } from '../math/text.js';
import { isFile } from './files.js';
import { reasonOf, UsageError } from './problem.js';

const ASSET = /(\?url|\.(png|jpe?g|gif|webp|avif|svg|wav|mp3|ogg|m4a|flac|webm|woff2?|ttf|otf))$/i;

/** Gives the game this copy of the engine, turns imports of assets into their URLs, and reads sources in any Unicode encoding. */
const plugin: Plugin = {
  name: 'escapement',
  setup(bundler) {
    bundler.onResolve({ filter: /^escapement(\/browser|\/devtools)?$/ }, ({ path }) => ({
      path: new URL(`..${path.slice('escapement'.length)}/index.js`, import.meta.url).href,
      external: true,
    }));
    bundler.onResolve({ filter: ASSET }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\?url$/, '')),
      namespace: 'asset',
    }));
    bundler.onLoad({ filter: /./, namespace: 'asset' }, ({ path }) => ({
      contents: pathToFileURL(path).href,
      loader: 'text',
    }));
    bundler.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: 'file' }, ({ path }) => ({
      contents: readText('escapement', readFileSync(path), Infinity),
      loader: extname(path).endsWith('ts') ? 'ts' : 'js',
    }));
  },
};

export function findGame(target: string): string {
  const path = [target, join(target, 'game.ts'), join('games', target, 'game.ts')].find(isFile);
  if (!path)
    throw new UsageError(
      `there is no game at "${target}". Give the path of a file that default-exports defineGame({…}).`,
    );
  return path;
}

const describe = ({ location, text }: Message): string =>
  location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text;

export async function loadGame(path: string): Promise<GameDefinition> {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  const outfile = join(folder, 'game.mjs');
  const url = JSON.stringify(pathToFileURL(resolve(path)).href);
  try {
    await build({
      entryPoints: [resolve(path)],
      outfile,
      bundle: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      sourcemap: 'inline',
      logLevel: 'silent',
      define: { 'import.meta.url': url, 'import.meta.env': '{}' },
      plugins: [plugin],
    });
    process.setSourceMapsEnabled(true);
    const { default: definition } = (await import(/* @vite-ignore */ pathToFileURL(outfile).href)) as {
      default?: GameDefinition;
    };
    if (definition === undefined)
      throw new Error('it has no default export. Write `export default defineGame({…})`.');
    checkDefinition('its default export', definition);
    return definition;
  } catch (error) {
    throw new UsageError(
      `cannot load ${path}: ${(error as { errors?: Message[] })?.errors?.map(describe).join('\n') ?? reasonOf(error)}`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
