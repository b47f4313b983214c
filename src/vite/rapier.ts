// Rapier is an optional dependency, which only `escapement/physics` imports.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const RAPIER = '@dimforge/rapier2d-deterministic-compat';

interface Manifest {
  readonly version: string;
  readonly optionalDependencies: Record<string, string>;
}

const readManifest = (path: string | URL): Manifest => JSON.parse(readFileSync(path, 'utf8')) as Manifest;

/** The version that this copy of the engine would import. Node's own resolver would remember an earlier answer. */
function installedVersion(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths(RAPIER) ?? [];
  const path = folders.map((folder) => join(folder, RAPIER, 'package.json')).find(existsSync);
  return path && readManifest(path).version;
}

function findProblem(): string | undefined {
  const needed = readManifest(new URL('../../package.json', import.meta.url)).optionalDependencies[RAPIER];
  const installed = installedVersion();
  if (installed === needed) return undefined;
  const found = installed ? `${installed} is installed, whose results differ` : 'it is not installed';
  return `escapement/physics needs Rapier ${needed}, but ${found}. Run: npm install --save-exact ${RAPIER}@${needed}`;
}

/** Says how to install Rapier when a game needs it, and has the dev server prepare it before any game does. */
export function provideRapier(): Plugin {
  return {
    name: 'escapement:rapier',
    enforce: 'pre',
    config({ optimizeDeps: { exclude = [], noDiscovery } = {} }) {
      // vite reloads the page when it finds a dependency late. But to list one entry point where the others are not
      // prepared, as in a linked copy, would give the page two engines.
      const isPrepared =
        import.meta.url.includes('/node_modules/') &&
        !noDiscovery &&
        !exclude.some((name) => /^escapement(\/|$)/.test(name));
      return isPrepared && !findProblem() ? { optimizeDeps: { include: ['escapement/physics'] } } : undefined;
    },
    resolveId: {
      filter: { id: /^escapement\/physics$/ },
      handler(_, __, options) {
        const problem = findProblem();
        if (!problem) return undefined;
        // An error in the first scan would leave the other dependencies unprepared.
        return 'scan' in options && options.scan ? false : this.error(problem);
      },
    },
  };
}
