// Finding programs on this machine, and installing Debian's packages.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const files = process.platform === 'win32' ? names.map((name) => name.replace(/(\.exe)?$/, '.exe')) : names;
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(isProgram);
}

export const canUseApt = () => process.getuid?.() === 0 && existsSync('/etc/debian_version');

export function aptInstall(packages) {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  spawnSync('apt-get', ['update', '-qq'], options);
  return (
    spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options).status ===
    0
  );
}
