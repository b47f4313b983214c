// Loads a project's vite config, also where the project may not be written to.
import { existsSync, mkdirSync, mkdtempSync, rmdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { loadConfigFromFile, normalizePath } from 'vite';
import type { ConfigEnv, UserConfig } from 'vite';
import { upFrom } from './files.js';
import { describeFailure } from './problem.js';

export const DEV_SERVER: ConfigEnv = {
  command: 'serve',
  mode: 'development',
  isSsrBuild: false,
  isPreview: false,
};

/** Where vite puts a compiled config: in this folder of the nearest node_modules, or else beside the config. */
const SCRATCH = '.vite-temp';
const BESIDE = /\.timestamp-[\w-]+\.mjs$/;
/** How Node and the bundler say that the disk has refused something. */
const REFUSED = /\b(EACCES|EPERM|EROFS|ENOSPC|EDQUOT)\b|(permission|access is) denied/i;

/** The folders in which a file's imports are looked for, nearest first. */
const modulesOf = (file: string): string[] =>
  upFrom(dirname(file))
    .map((folder) => join(folder, 'node_modules'))
    .filter(existsSync);

/** vite leaves its folder behind, empty. */
function tidyUpAfter(config: string): void {
  const [modules] = modulesOf(config);
  const scratch = modules && join(modules, SCRATCH);
  if (!scratch || existsSync(scratch)) return;
  process.once('exit', () => {
    try {
      rmdirSync(scratch);
    } catch {
      // It was never made, or another process is using it.
    }
  });
}

const load = async (path: string, root: string): Promise<UserConfig> =>
  (await loadConfigFromFile(DEV_SERVER, path, root, 'silent'))?.config ?? {};

/** Whether vite could not write the compiled config: the project is read-only, or another command has just tidied up. */
function isScratchFault(error: unknown): boolean {
  const { path } = (error ?? {}) as NodeJS.ErrnoException;
  return typeof path === 'string' && (path.includes(SCRATCH) || BESIDE.test(path));
}

/**
 * Has vite load a stand-in that exports the config, and so compile both in a temporary folder. It resolves each file's
 * imports and `import.meta` from where that file lies.
 */
async function loadFromElsewhere(path: string): Promise<UserConfig> {
  const top = mkdtempSync(join(tmpdir(), 'escapement-'));
  try {
    // An import of a computed name is resolved from the compiled file, so the project's packages are linked above it.
    let folder = top;
    for (const modules of modulesOf(path).reverse()) {
      symlinkSync(modules, join(folder, 'node_modules'), 'junction');
      mkdirSync((folder = join(folder, 'in')));
    }
    mkdirSync(join(folder, 'node_modules'));
    const standIn = join(folder, 'vite.config.mjs');
    writeFileSync(standIn, `export { default } from ${JSON.stringify(normalizePath(path))};`);
    return await load(standIn, dirname(path));
  } finally {
    rmSync(top, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function readConfig(path: string): Promise<UserConfig> {
  tidyUpAfter(path);
  try {
    return await load(path, dirname(path)).catch((error: unknown) =>
      isScratchFault(error) ? loadFromElsewhere(path) : Promise.reject(error),
    );
  } catch (cause) {
    const reason = describeFailure(cause);
    // It may well load for another user or on another disk, where the game would then give other numbers.
    if (REFUSED.test(reason))
      throw new Error(
        `${path} does not load here, and the results could differ without it: ${reason}\nMend that, or run the command in a copy of the project that you may write to.`,
        { cause },
      );
    // A game may well need nothing from it, as in a project whose dependencies are not installed.
    console.warn(
      `escapement: going on without ${path}, so its defines, aliases and plugins do not apply, and results may differ. It does not load: ${reason}`,
    );
    return {};
  }
}
