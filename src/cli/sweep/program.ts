// Bundles a game once, in a form that a worker can evaluate afresh for each run.
import { createHash } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { GameDefinition } from '../../game/definition.js';
import { loadGame } from '../../game/plugins/load.js';
import { importCode, importDefinition } from '../load-game.js';
import type { GameModule } from '../load-game.js';
import { PACKAGE_URL } from '../manifest.js';
import { assetReader } from '../read-asset.js';

/** What a worker needs of a game. */
export interface Program {
  readonly path: string;
  /** The source of a `Factory`. */
  readonly code: string;
  /** What its plugins read, by URL, so that a file that is edited meanwhile changes no run. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** A module whose function runs the top level of a game's code again. Node never frees a module that is imported again. */
export interface Factory {
  readonly default: () => Promise<GameModule>;
}

/** Where a statement of the top level lies in a bundle. */
interface Statement {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

const SOURCE_MAP = /^\/\/# sourceMappingURL=.*$/gm;

/** Wraps a bundle in a function. Its statements stay on their lines, so the source map still holds. */
function toFactory(code: string, statements: readonly Statement[]): string {
  const imports: string[] = [];
  let [body, at, exported] = ['', 0, 'undefined'];
  for (const node of statements) {
    if (!/^(Import|Export)/.test(node.type)) continue;
    const text = code.slice(node.start, node.end);
    if (node.type === 'ImportDeclaration') imports.push(text);
    // The bundler gathers all exports in one list.
    if (node.type === 'ExportNamedDeclaration')
      exported = /([^\s{,]+) as default\b/.exec(text)?.[1] ?? exported;
    body += code.slice(at, node.start) + text.replace(/./g, ' ');
    at = node.end;
  }
  body = (body + code.slice(at)).replace(/^#!.*/, '');
  return [
    `export default async () => {${body}`,
    `return { default: ${exported} }; };`,
    ...imports,
    code.match(SOURCE_MAP)?.at(-1) ?? '',
  ].join('\n');
}

/** Leaves out where the game and the engine lie, so that a sweep can go on from another folder or machine. */
function digestOf({ path, files }: Program, source: string): string {
  const hash = createHash('sha256').update(
    source
      .replaceAll(new URL('dist/', PACKAGE_URL).href, '')
      .replaceAll(pathToFileURL(dirname(resolve(path))).href, ''),
  );
  const digests = Array.from(files.values(), (bytes) => createHash('sha256').update(bytes).digest('hex'));
  return hash.update(digests.sort().join()).digest('hex');
}

/** `digest` sums up the game's code, and the files that its plugins read. */
export async function openProgram(
  path: string,
): Promise<{ program: Program; definition: GameDefinition; digest: string }> {
  let [code, source] = ['', ''];
  const definition = await importDefinition(path, async (bundle) => {
    const statements = (await import('vite')).parseAst(bundle).body;
    code = toFactory(bundle, statements);
    // The comments between them name files, relative to the current folder.
    source = statements.map(({ start, end }) => bundle.slice(start, end)).join('\n');
    return (await importCode<Factory>(code)).default();
  });
  const files = new Map<string, Uint8Array>();
  const readAsset = assetReader(path);
  await loadGame(definition, {
    async read(url) {
      const bytes = new Uint8Array(await readAsset(url));
      files.set(url, bytes);
      return bytes.slice();
    },
  });
  const program = { path, code, files };
  return { program, definition, digest: digestOf(program, source) };
}
