import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { DEPTHS, MAP_FILES, writeFiles } from '../support/map-project.js';

function project(files) {
  const folder = mkdtempSync(join(tmpdir(), 'escapement maps-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, { 'package.json': '{ "type": "module" }', ...MAP_FILES, ...files });
  const command = (name, ...args) => {
    const { status, stdout } = spawnSync(
      process.execPath,
      ['dist/cli/main.js', name, join(folder, 'src/game.ts'), '--ticks', '10', '--json', ...args],
      { encoding: 'utf8' },
    );
    return { status, ...JSON.parse(stdout) };
  };
  return { folder, command };
}

test('it runs, verifies and profiles a game with maps, and names what refers to a missing file', () => {
  const { folder, command } = project({});
  expect(command('run')).toMatchObject({ status: 0, state: { depths: DEPTHS } });
  expect([command('verify').status, command('profile').status]).toEqual([0, 0]);
  rmSync(join(folder, 'public/sets/old tiles.png'));
  expect(command('run')).toMatchObject({
    status: 2,
    error: { code: 'asset-failed', message: expect.stringMatching(/old tiles\.tsx.*tiles\.png/) },
  });
});

test("the project's vite plugin and base are heeded", () => {
  const { command } = project({
    'vite.config.js': `import { escapement } from '${pathToFileURL(resolve('dist/vite/index.js'))}';
      export default { base: '/my/game/', plugins: [escapement()] };`,
    'src/game.ts': MAP_FILES['src/game.ts'].replace("'maps/", "import.meta.env.BASE_URL + 'maps/"),
  });
  expect(command('run')).toMatchObject({ status: 0, state: { depths: DEPTHS } });
});
