// Finds the vite project that a game belongs to, and takes from its config what decides the meaning of source code.
import { dirname, join, resolve } from 'node:path';
import type { Plugin, PluginOption, UserConfig } from 'vite';
import { isFile, upFrom } from './files.js';
import { DEV_SERVER, readConfig } from './read-config.js';

const CONFIGS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((ending) => `vite.config.${ending}`);
const SIGNS_OF_A_ROOT = ['package.json', 'index.html', '.env', '.env.local', '.env.development'];

const pathsIn = (folders: readonly string[], names: readonly string[]): string[] =>
  folders.flatMap((folder) => names.map((name) => join(folder, name)));

/** The plugins that the dev server would use, without the hooks that make or write a site. */
async function sourcePlugins(option: PluginOption, config: UserConfig): Promise<Plugin[]> {
  const given = await option;
  if (!given) return [];
  if (Array.isArray(given))
    return (await Promise.all(given.map((each) => sourcePlugins(each, config)))).flat();
  const plugin = { ...given } as Plugin;
  const { apply = 'serve' } = plugin;
  if (typeof apply === 'function' ? !apply(config, DEV_SERVER) : apply !== 'serve') return [];
  for (const key of ['apply', 'renderChunk', 'generateBundle', 'writeBundle', 'closeBundle'] as const)
    delete plugin[key];
  return [plugin];
}

export async function projectConfig(game: string): Promise<UserConfig & { root: string }> {
  const above = upFrom(dirname(game));
  const top = above.findIndex((folder) => isFile(join(folder, 'package.json')));
  const folders = top < 0 ? above : above.slice(0, top + 1);
  const path = pathsIn(folders, CONFIGS).find(isFile);
  const config = path ? await readConfig(path) : {};
  const home = dirname(path ?? pathsIn(folders, SIGNS_OF_A_ROOT).find(isFile) ?? game);
  const { mode = DEV_SERVER.mode, base = '/' } = config;
  return {
    ...config,
    root: resolve(home, config.root ?? '.'),
    mode,
    // The dev server makes a relative or external base into a path from its own root.
    base: new URL(base, 'http://localhost/').pathname,
    plugins: await sourcePlugins(config.plugins, { ...config, mode }),
    build: undefined,
    builder: undefined,
    environments: undefined,
  };
}
