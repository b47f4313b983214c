import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createGame, loadGame } from 'escapement';
import { tiles } from 'escapement/tiles';
import { escapement } from 'escapement/vite';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { map, MAP_FILES, picture, tileSet, writeFiles } from '../support/map-project.js';
import { singleFiles, withScript } from '../support/single-file.js';

/** Builds a module, and gives what it exports, the site's other files and the warnings. */
async function built(code, files, config = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'escapement-')));
  onTestFinished(() => rmSync(root, { recursive: true }));
  writeFiles(root, { ...files, 'src/main.ts': code });
  const warnings = [];
  await build({
    configFile: false,
    root,
    publicDir: false,
    logLevel: 'error',
    plugins: [escapement()],
    resolve: { alias: { '@': join(root, 'src') } },
    build: {
      rolldownOptions: {
        input: join(root, 'src/main.ts'),
        preserveEntrySignatures: 'strict',
        output: { entryFileNames: 'js/deep/main.mjs' },
        onwarn: ({ message }) => warnings.push(message),
      },
    },
    ...config,
  });
  const site = join(root, 'dist');
  const emitted = readdirSync(site, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /^assets\/.*\.\w+$/.test(path));
  const exported = (await import(pathToFileURL(join(site, 'js/deep/main.mjs')).href)).default;
  return { exported, emitted, warnings, site };
}

const ALL = `import imported from './levels/imported.tmj?url';
  export default [new URL('./levels/the%20cave.tmx', import.meta.url), new URL('@/twin/levels/the cave.tmx', import.meta.url),
    imported, new URL(\`world.ldtk\`, import.meta.url), new URL("./hero.json", import.meta.url)];`;

test.each(['/', './', '/a b/', 'https://example.com/game/'])(
  'with the base %s, every file keeps its place and its bytes',
  async (base) => {
    const { exported, emitted, warnings, site } = await built(ALL, MAP_FILES, { base });
    const top = join(dirname(fileURLToPath(exported[4])), '..');
    const expected = Object.keys(MAP_FILES).filter((path) => !/^public|game\.ts$/.test(path));
    expect([emitted.length, warnings]).toEqual([expected.length, []]);
    expect(dirname(top)).toBe(join(site, 'assets'));
    for (const path of expected)
      expect(readFileSync(join(top, path)), path).toEqual(Buffer.from(MAP_FILES[path]));
    expect(exported.map((url) => fileURLToPath(url))).toEqual(
      [
        'levels/the cave.tmx',
        'twin/levels/the cave.tmx',
        'levels/imported.tmj',
        'world.ldtk',
        'hero.json',
      ].map((path) => join(top, 'src', path)),
    );
  },
);

test("the folder's name changes with an image, and not with where the project is", async () => {
  const folderOf = async (files) => (await built(ALL, { ...MAP_FILES, ...files })).emitted[0].split('/')[1];
  const first = await folderOf({});
  expect(await folderOf({})).toBe(first);
  expect(await folderOf({ 'src/art/sky.png': picture([1, 2, 3]) })).not.toBe(first);
});

test('a tile set that is redirected brings its image, and a Git LFS pointer is a warning', async () => {
  const code = `export default { map: new URL('./a.tmx', import.meta.url), set: new URL('./new/set.tsx', import.meta.url),
    sky: new URL('./sky.png', import.meta.url), unfetched: new URL('./b.tmx', import.meta.url) };`;
  const { exported, warnings } = await built(code, {
    'src/a.tmx': map('C:/old/set.tsx', '1,2', '<imagelayer><image source="/home/me/sky.png"/></imagelayer>'),
    'src/b.tmx': 'version https://git-lfs.github.com/spec/v1\n',
    'src/new/set.tsx': tileSet('set.png', 7),
    'src/new/set.png': picture([0, 0, 0]),
    'src/sky.png': picture([0, 0, 9]),
  });
  const redirect = { 'set.tsx': exported.set, 'sky.png': exported.sky };
  const plugin = tiles({ maps: { level: exported.map }, redirect });
  const game = createGame(await loadGame({ name: 'built', capacity: 8, plugins: [plugin], setup() {} }));
  const { layers, images } = game.use(plugin).add('level');
  expect([layers[0].tile(0, 0).properties.depth, images[0].width]).toEqual([7, 32]);
  expect(warnings.sort()).toEqual([
    expect.stringContaining('redirect'),
    expect.stringContaining('git lfs pull'),
  ]);
});

test('computed names, globs and paths that climb and come back work', async () => {
  const code = `const level = (name: string) => new URL(\`./levels/\${name}.tmx\`, import.meta.url);
    export default [level('a'), ...Object.values(import.meta.glob('./more/*.tmx', { query: '?url', import: 'default', eager: true }))];`;
  const { exported } = await built(code, {
    'src/levels/a.tmx': map('../../src/set.tsx'),
    'src/more/b.tmx': map('../set.tsx'),
    'src/set.tsx': tileSet('set.png', 1),
    'src/set.png': picture([0, 0, 0]),
  });
  const found = [new URL('../../src/set.png', exported[0]), new URL('../set.png', exported[1])];
  expect(found.map((url) => existsSync(url))).toEqual([true, true]);
});

test("a sprite's image that is named by its place on another disk is taken from beside it", async () => {
  const { emitted } = await built("export default new URL('./a.json', import.meta.url);", {
    'src/a.json': JSON.stringify({ frames: [], meta: { app: 'Aseprite', image: 'C:\\art\\a.png' } }),
    'src/a.png': picture([0, 0, 0]),
  });
  expect(emitted.map((path) => path.split('/')[2]).sort()).toEqual(['a.json', 'a.png']);
});

const VIEW = {
  'src/view.sfc': withScript("export default new URL('./a.tmx', import.meta.url);"),
  'src/a.tmx': map('set.tsx'),
  'src/set.tsx': tileSet('set.png', 1),
  'src/set.png': picture([0, 0, 0]),
};

test.each([
  ['after', '', () => [escapement(), singleFiles()]],
  ['after', '?from=a/b', () => [escapement(), singleFiles()]],
  ['before', '', () => [singleFiles(), escapement()]],
])('a map is found in a file that a plugin %s ours compiles%s', async (_, query, plugins) => {
  const code = `export { default } from './view.sfc${query}';`;
  const { exported, warnings } = await built(code, VIEW, { plugins: plugins() });
  expect([existsSync(new URL('set.png', exported)), warnings]).toEqual([true, []]);
});

test('a file that is compiled too late for its map to be seen builds, with a warning', async () => {
  const plugins = [escapement(), singleFiles({ enforce: 'post' })];
  const { warnings } = await built("export { default } from './view.sfc';", VIEW, { plugins });
  expect(warnings).toEqual([expect.stringMatching(/view\.sfc is not yet JavaScript.*a\.tmx.*\?url/)]);
});

test('other JSON, and code in a string, are left alone', async () => {
  const text = "new URL('./a.tmx', import.meta.url)";
  const { exported, emitted } = await built(
    `export default ["é😀", ${JSON.stringify(text)}, new URL('./data.json', import.meta.url).protocol];`,
    { 'src/a.tmx': map('set.tsx'), 'src/data.json': '{ "image": "a.png" }', 'src/a.png': picture([0, 0, 0]) },
  );
  expect([exported, emitted]).toEqual([['é😀', text, 'data:'], []]);
});

test('a file that is missing or is no part of a map is a warning, and a circle ends', async () => {
  const { emitted, warnings } = await built("export default new URL('./a.tmx', import.meta.url);", {
    'src/a.tmx': map(
      'a.tmx',
      '1,2',
      '<!-- <image source="old.png"/> --><image source="gone.png"/><image source="notes.txt"/><image source="C:/a.png"/>',
    ),
    'src/notes.txt': 'private',
  });
  expect(emitted).toEqual([expect.stringMatching(/\/a\.tmx$/)]);
  expect(warnings).toEqual([
    expect.stringMatching(/a\.tmx refers to "gone\.png"/),
    expect.stringContaining('"notes.txt"'),
    expect.stringContaining("one computer's disk"),
  ]);
});
