// Packs the working tree and installs it outside the checkout, once for the whole suite.
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { install, run } from './npm.js';

export default async function pack(project) {
  const root = mkdtempSync(join(tmpdir(), 'escapement-'));
  const [source, tarball] = [join(root, 'source'), join(root, 'escapement.tgz')];
  // A copy of the working tree, as a repository from which to install.
  for (const path of (await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'))
    .split('\0')
    .filter((path) => path && existsSync(path)))
    cpSync(path, join(source, path));
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '-qm',
      'test',
    ],
  ])
    await run(source, 'git', ...args);
  // On Windows a junction needs no rights. Elsewhere it is a plain link.
  symlinkSync(resolve('node_modules'), join(source, 'node_modules'), 'junction');
  // This spares packing a build. The install from git makes its own.
  for (const path of ['dist', '.cache/built']) cpSync(path, join(source, path), { recursive: true });
  cpSync(join(source, (await run(source, 'npm', 'pack', '--silent')).trim().split('\n').at(-1)), tarball);
  const installed = await install(join(root, 'installed'), tarball);
  project.provide('package', { root, source, tarball, installed });
  return () => rmSync(root, { recursive: true, force: true });
}
