import { spawnSync } from 'node:child_process';
import {
  cpSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Arguments } from './arguments.js';
import { isFile } from './files.js';
import { PACKAGE_URL, readManifest } from './manifest.js';
import type { Result } from './play.js';
import { reasonOf, UsageError } from './problem.js';

const ROOT = fileURLToPath(PACKAGE_URL);
const TEMPLATE = join(ROOT, 'template');
const TARBALL = 'vendor/escapement.tgz';
/** Under their true names, npm would leave the first out of the package, and ESLint would obey the second here. */
const RENAMED = new Map([
  ['gitignore', '.gitignore'],
  ['eslint-config.js', 'eslint.config.js'],
]);

/** The arguments are constants, so the shell that Windows needs for npm never sees a user's text. */
function npm(folder: string, ...args: string[]): boolean {
  return (
    spawnSync('npm', [...args, '--loglevel=error'], {
      cwd: folder,
      stdio: ['ignore', 2, 2],
      shell: process.platform === 'win32',
    }).status === 0
  );
}

/** The package is on no registry, so each project gets its own tarball of this copy. */
function packEngine(): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  try {
    const manifest = readManifest();
    for (const name of [...(manifest.files as string[]), 'LICENSE', 'README.md'])
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ ...manifest, scripts: undefined, devDependencies: undefined }, null, 2),
    );
    if (!npm(folder, 'pack'))
      throw new UsageError('npm pack failed, so nothing was written. Check that npm is on the PATH.');
    return readFileSync(join(folder, `${manifest.name as string}-${manifest.version as string}.tgz`));
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function refuseOverwriting(folder: string, paths: readonly string[]): void {
  try {
    const taken = paths.filter((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
    if (taken.length > 0) throw new Error(`it already has ${taken.join(', ')}`);
    const blocked = paths.map((path) => dirname(join(folder, path))).find(isFile);
    if (blocked) throw new Error(`${blocked} is a file`);
  } catch (error) {
    throw new UsageError(
      `cannot start a project in "${folder}": ${reasonOf(error)}. Nothing was written; choose an empty folder.`,
    );
  }
}

export function newProject({ target, install }: Arguments): Result {
  const name =
    basename(resolve(target))
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '') || 'my-game';
  const files = new Map<string, string | Buffer>();
  for (const path of readdirSync(TEMPLATE, { recursive: true, encoding: 'utf8' })) {
    if (isFile(join(TEMPLATE, path)))
      files.set(
        RENAMED.get(path) ?? path.replaceAll(sep, '/'),
        readFileSync(join(TEMPLATE, path), 'utf8').replaceAll('my-game', name),
      );
  }
  refuseOverwriting(target, [
    ...files.keys(),
    TARBALL,
    'package-lock.json',
    ...(install ? ['node_modules'] : []),
  ]);
  files.set(TARBALL, packEngine());
  for (const [path, contents] of files) {
    mkdirSync(dirname(join(target, path)), { recursive: true });
    writeFileSync(join(target, path), contents, { flag: 'wx' });
  }
  const installed = install && npm(target, 'install', '--include=dev');
  const steps = [
    ...(installed ? [] : ['npm install']),
    'npm run dev     play it, with hot reload and devtools',
    'npm test        run it without a browser',
    'npm run build   write a site to dist/',
  ];
  const heading = `Made ${name} in ${target}${install && !installed ? ', but npm install failed' : ''}. In that folder:`;
  return {
    data: { ok: installed || !install, name, folder: resolve(target), files: [...files.keys()], installed },
    text: [heading, ...steps].join('\n  '),
  };
}
