import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkDefinition } from '../game/definition.js';
import type { GameDefinition } from '../game/definition.js';
import { isFile } from './files.js';
import { describeFailure, UsageError } from './problem.js';

export function findGame(target: string): string {
  const path = [target, join(target, 'game.ts'), join('games', target, 'game.ts')].find(isFile);
  if (!path)
    throw new UsageError(
      `there is no game at "${target}". Give the path of a file that default-exports defineGame({…}).`,
    );
  return path;
}

export async function loadGame(path: string): Promise<GameDefinition> {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  const outfile = join(folder, 'game.mjs');
  try {
    // Imported late, so that the commands that load no game do not wait for vite.
    const { bundle } = await import('./bundle.js');
    writeFileSync(outfile, await bundle(resolve(path)));
    process.setSourceMapsEnabled(true);
    const { default: definition } = (await import(/* @vite-ignore */ pathToFileURL(outfile).href)) as {
      default?: GameDefinition;
    };
    if (definition === undefined)
      throw new Error('it has no default export. Write `export default defineGame({…})`.');
    checkDefinition('its default export', definition);
    return definition;
  } catch (error) {
    throw new UsageError(`cannot load ${path}: ${describeFailure(error)}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
