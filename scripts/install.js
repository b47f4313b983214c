// Installs the dependencies of the folder given (default: the root), unless they are already those of its lockfile.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { npmCommand } from './npm.js';

const folder = new URL(`../${process.argv[2] ?? '.'}/`, import.meta.url);
const { packages } = JSON.parse(readFileSync(new URL('package-lock.json', folder), 'utf8'));

function isInstalled([path, { version, optional }]) {
  const manifest = new URL(`${path}/package.json`, folder);
  return (
    path === '' ||
    optional ||
    (existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version)
  );
}

if (!Object.entries(packages).every(isInstalled)) {
  console.log('Installing dependencies.');
  const options = { cwd: fileURLToPath(folder), stdio: 'inherit' };
  process.exitCode =
    spawnSync(...npmCommand(['ci', '--include=dev', '--ignore-scripts'], options)).status ?? 1;
}
