import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { npmCommand } from '../../scripts/npm.js';

// Without what npm and vitest have put there for this run.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) =>
      !/^(npm_(package|lifecycle|config_(local_)?prefix)|VITEST|NODE_ENV$|MODE$|DEV$|PROD$|SSR$|BASE_URL$)/.test(
        key,
      ),
  ),
);
export const run = (cwd, command, ...args) =>
  promisify(execFile)(
    ...(command === 'npm' ? npmCommand(args, { cwd, env }) : [command, args, { cwd, env }]),
  ).then(
    ({ stdout }) => stdout,
    (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
  );

/** Through npm, which knows how each system starts an installed command. */
export const command = (cwd, ...args) => run(cwd, 'npm', 'exec', '--no', '--', 'escapement', ...args);

/** Makes a project that has the package. */
export async function install(folder, specifier) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', specifier);
  return folder;
}
