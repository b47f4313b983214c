import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkDefinition } from '../game/definition.js';
import type { GameDefinition } from '../game/definition.js';
import { loadGame } from '../game/plugins/load.js';
import { isFile } from './files.js';
import { describeFailure, framesOf, UsageError } from './problem.js';
import { assetReader } from './read-asset.js';

export function findGame(target: string): string {
  const path = [target, join(target, 'game.ts'), join('games', target, 'game.ts')].find(isFile);
  if (!path)
    throw new UsageError(
      `there is no game at "${target}". Give the path of a file that default-exports defineGame({…}).`,
    );
  return path;
}

/** What a game's file exports. */
export interface GameModule {
  readonly default?: GameDefinition;
}

/** Imports a module from its source. */
export async function importCode<Module>(code: string): Promise<Module> {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  const file = join(folder, 'game.mjs');
  try {
    writeFileSync(file, code);
    process.setSourceMapsEnabled(true);
    return (await import(/* @vite-ignore */ pathToFileURL(file).href)) as Module;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Whether a dependency has reached for something such as `window`. */
const needsPage = (error: unknown): boolean =>
  error instanceof ReferenceError && /node_modules/.test(framesOf(error)[0] ?? '');

/** The definition in a file. `evaluate` runs the bundle of it. */
export async function importDefinition(
  path: string,
  evaluate: (code: string) => Promise<GameModule> = importCode,
): Promise<GameDefinition> {
  // Imported late, so that the commands that load no game do not wait for vite.
  const importGame = async (host: 'browser' | 'node'): Promise<GameModule> =>
    evaluate(await (await import('./bundle.js')).bundle(resolve(path), host));
  try {
    // The page's builds of dependencies come first, since replays are recorded with those.
    const { default: definition } = await importGame('browser').catch((error: unknown) =>
      needsPage(error) ? importGame('node') : Promise.reject(error),
    );
    if (definition === undefined)
      throw new Error('it has no default export. Write `export default defineGame({…})`.');
    checkDefinition('its default export', definition);
    return definition;
  } catch (error) {
    throw new UsageError(`cannot load ${path}: ${describeFailure(error)}`);
  }
}

/** The definition in a file, with its plugins loaded. */
export async function openGame(path: string): Promise<GameDefinition> {
  return loadGame(await importDefinition(path), { read: assetReader(path) });
}
