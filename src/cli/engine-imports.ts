// Whichever copy of the engine a game imports, it gets the one that runs it.
import { readFileSync } from 'node:fs';
import { isFile } from './files.js';
import { PACKAGE_URL, readManifest } from './manifest.js';

const STANDALONE = 'escapement/standalone';
const BANNER = '/*! Escapement (MIT).';

/** The file of each entry point, relative to the package, by the name that imports it. */
export function readEntries(): Map<string, string> {
  const exports = readManifest().exports as Record<string, string | { default: string }>;
  return new Map(
    Object.entries(exports).map(([key, target]) => [
      `escapement${key.slice(1)}`,
      typeof target === 'string' ? target : target.default,
    ]),
  );
}

/** The URL of an entry point in this copy. */
export function entryUrl(entries: ReadonlyMap<string, string>, name: string): string {
  const file = entries.get(name);
  if (file === undefined)
    throw new Error(`there is no entry point "${name}". Use one of: ${[...entries.keys()].join(', ')}.`);
  return new URL(file, PACKAGE_URL).href;
}

const isEngine = (manifest: string): boolean =>
  isFile(manifest) && /"name":\s*"escapement"/.test(readFileSync(manifest, 'utf8'));

/** For a file that is an entry point of any copy, the source of a module that exports the same from this copy. */
export function standInFor(
  entries: ReadonlyMap<string, string>,
  path: string,
  source: string,
): string | undefined {
  const installed = [...entries].find(
    ([, file]) =>
      file.endsWith('.js') &&
      path.endsWith(file.slice(1)) &&
      isEngine(`${path.slice(0, 1 - file.length)}/package.json`),
  );
  // A game that was bundled with the single file has its banner too, but also a default export.
  const copied =
    source.startsWith(BANNER) && /\bas createGame\b/.test(source) && !/\b(as|export) default\b/.test(source);
  const name = installed?.[0] ?? (copied ? STANDALONE : undefined);
  if (name === undefined) return undefined;
  // Each part is imported from its own entry point, since the single file is a copy in itself.
  const parts = name === STANDALONE ? ['escapement', 'escapement/browser', 'escapement/devtools'] : [name];
  return parts.map((part) => `export * from '${part}';\n`).join('');
}
