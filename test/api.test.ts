import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { formatReference, formatReport, readApi } from '../scripts/api.js';

const api = readApi();
const items = api.flatMap((entry) => entry.items);

test('the public API is the one in the report (if the change is meant, run `npm run api`)', () => {
  expect(formatReport(api)).toBe(readFileSync('test/fixtures/api-report.txt', 'utf8'));
});

test('the reference is current, and every export and member of a class is described', () => {
  expect(formatReference(api)).toBe(readFileSync('docs/api.md', 'utf8'));
  const described = items.flatMap((item) => [item, ...(item.isClass ? item.members : [])]);
  expect(described.filter(({ comment }) => !comment).map(({ signature }) => signature)).toEqual([]);
});

test('the API has no `any`', () => expect(formatReport(api)).not.toMatch(/\bany\b/));

test('every entry point can be imported in Node, and sets no global', () => {
  const code = `const before = Object.getOwnPropertyNames(globalThis).length;
    for (const entry of ['', '/browser', '/devtools', '/ui', '/standalone']) await import('escapement' + entry);
    const { mount } = await import('escapement/browser');
    console.log(Object.getOwnPropertyNames(globalThis).length - before, await mount({}, null).catch((error) => error.code));`;
  expect(
    spawnSync(process.execPath, ['--input-type=module', '-e', code], { encoding: 'utf8' }),
  ).toMatchObject({ stdout: '0 invalid-state\n', stderr: '' });
});

test('the import check catches each kind of wrong turn', () => {
  const root = mkdtempSync(join(tmpdir(), 'escapement-'));
  const files = {
    'src/ecs/a.ts': "import '../game/game.js';",
    'src/loop/b.ts': "import 'bitecs';",
    'games/g/game.ts': "import '../../src/index.js';",
    'src/plugins/ice/c.ts': "import '../../ecs/world.js';",
    'src/devtools/d.ts': "import type { Engine } from '../game/engine.js';",
    'src/cli/e.ts': "import '../devtools/d.js';",
    'src/math/f.ts': "import './g.js';",
    'src/math/g.ts': "import type { F } from './f.js';",
    'src/plugins/ice/fine.ts': "import 'escapement'; import './c.js';",
    'src/game/fine.ts': "import '../ecs/a.js';",
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const { status, stderr } = spawnSync(process.execPath, ['scripts/check-imports.js', root], {
    encoding: 'utf8',
  });
  rmSync(root, { recursive: true });
  expect([status, stderr.match(/^\S+/gm).sort()]).toEqual([1, Object.keys(files).slice(0, 7).sort()]);
});
