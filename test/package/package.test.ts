// The package as a user meets it: installed outside the checkout, and served as plain files.
import { execFile, spawn } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { publint } from 'publint';
import { build, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { npmCommand } from '../../scripts/npm.js';
import { serve as serveRooms } from '../../src/server/index.js';
import { DEPTHS, MAP_FILES, tileSet, writeFiles } from '../support/map-project.js';

const root = mkdtempSync(join(tmpdir(), 'escapement-'));
const [source, tarball] = [join(root, 'source'), join(root, 'escapement.tgz')];
// Without what npm and vitest have put there for this run.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) =>
      !/^(npm_(package|lifecycle|config_(local_)?prefix)|VITEST|NODE_ENV$|MODE$|DEV$|PROD$|SSR$|BASE_URL$)/.test(
        key,
      ),
  ),
);
const run = (cwd, command, ...args) =>
  promisify(execFile)(
    ...(command === 'npm' ? npmCommand(args, { cwd, env }) : [command, args, { cwd, env }]),
  ).then(
    ({ stdout }) => stdout,
    (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
  );
/** Through npm, which knows how each system starts an installed command. */
const command = (cwd, ...args) => run(cwd, 'npm', 'exec', '--no', '--', 'escapement', ...args);
let browser;

beforeAll(async () => {
  browser = await launchChromium();
  // A copy of the working tree, since packing rebuilds dist/, which other tests are reading.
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
  cpSync(join(source, (await run(source, 'npm', 'pack', '--silent')).trim().split('\n').at(-1)), tarball);
});

afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true, force: true });
});

async function install(name, specifier) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', specifier);
  return folder;
}

/** Opens a folder of plain files at a sub-path. */
async function visit(folder, options, hash = '') {
  const server = await preview({
    configFile: false,
    root: folder,
    base: '/some/where/',
    appType: 'mpa',
    build: { outDir: '.' },
    preview: { port: 0 },
    logLevel: 'silent',
  });
  const page = await browser.newPage(options);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'response',
    (response) =>
      response.status() >= 400 && !response.url().endsWith('favicon.ico') && problems.push(response.url()),
  );
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(problems).toEqual([]);
  });
  await page.goto(server.resolvedUrls.local[0] + hash);
  return page;
}

/** Starts a project's dev server, and gives its address. */
async function serve(folder) {
  const server = spawn(process.execPath, ['node_modules/vite/bin/vite.js', '--port', '0'], {
    cwd: folder,
    env: { ...env, NO_COLOR: '1' },
  });
  onTestFinished(async () => void (server.kill() && (await once(server, 'exit'))));
  let output = '';
  server.stdout.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output).toMatch(/http:\/\/localhost:\d+\//);
  return /http:\/\/localhost:\d+\//.exec(output)[0];
}

test.each([
  ['tarball', () => tarball],
  ['git', () => `git+${pathToFileURL(source)}`],
])('installed from a %s, its entry points, types and command work', async (name, specifier) => {
  const folder = await install(name, specifier());
  cpSync('test/fixtures/typed-game.ts', join(folder, 'game.ts'));
  const exported =
    "for (const entry of ['', '/browser', '/devtools', '/standalone']) console.log(Object.keys(await import('escapement' + entry)).filter((key) => /^(mount|createGame|attach)/.test(key)).join());";
  expect(await run(folder, process.execPath, '--input-type=module', '-e', exported)).toBe(
    'createGame\nmount\nattachDevtools\nattachDevtools,createGame,mount\n',
  );
  expect(
    await run(
      folder,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'game.ts',
    ),
  ).toBe('');
  expect(JSON.parse(await command(folder, 'run', 'game.ts', '--ticks', '5', '--json')).state).toEqual({
    score: 10,
  });
});

const PLUGIN_SAMPLE = /^```ts\n([^]*?)^```/m.exec(readFileSync('docs/plugins.md', 'utf8'))[1];

/** Runs in a page, on a view of that sample: how many of the cells' centres are dark, at each tick. */
function countHoles(ticks) {
  const { game, canvas } = window.view;
  const context = new OffscreenCanvas(20, 15).getContext('2d', { willReadFrequently: true });
  context.imageSmoothingEnabled = false;
  game.run(Math.max(...ticks));
  return ticks.map((tick) => {
    game.seek(tick);
    window.view.render();
    context.drawImage(canvas, 0, 0, 20, 15);
    return context.getImageData(0, 0, 20, 15).data.filter((value, i) => i % 4 === 0 && value < 50).length;
  });
}

test("the docs' plugin verifies, draws and rewinds, from the tarball", async () => {
  const folder = await install('plugin', tarball);
  writeFileSync(join(folder, 'game.ts'), PLUGIN_SAMPLE);
  expect(JSON.parse(await command(folder, 'verify', 'game.ts', '--json'))).toMatchObject({
    ok: true,
    warnings: [],
  });
  const ticks = [600, 0, 250];
  const holes = [];
  for (const tick of ticks)
    holes.push(
      JSON.parse(await command(folder, 'run', 'game.ts', '--ticks', String(tick), '--seed', '4', '--json'))
        .state.holes,
    );
  expect(new Set(holes).size).toBe(3);
  const script = `import { mount } from 'escapement/browser'; import game from './game.ts';
    window.view = await mount(game, document.body, { seed: 4, history: true, autoStart: false, renderer: location.hash.slice(1) || 'auto' });`;
  writeFileSync(join(folder, 'index.html'), `<!doctype html><script type="module">${script}</script>`);
  await build({ configFile: false, root: folder, base: './', logLevel: 'error' });
  for (const [renderer, other] of [
    ['webgl2', 'canvas-2d'],
    ['canvas2d', 'webgl2'],
  ]) {
    const page = await visit(join(folder, 'dist'), undefined, `#${renderer}`);
    await page.waitForFunction(() => window.view);
    expect(await page.evaluate(countHoles, ticks)).toEqual(holes);
    const fetched = await page.evaluate(() =>
      performance.getEntriesByType('resource').map(({ name }) => name),
    );
    expect(fetched.filter((url) => url.includes(`/${other}-`))).toEqual([]);
  }
});

test('a back end imports nothing, so no bundler can make it wait for the page that waits for it', () => {
  for (const path of ['canvas-2d.js', 'webgl/webgl2.js'])
    expect(readFileSync(join(source, 'dist/browser', path), 'utf8')).not.toMatch(/\bimport\b/);
});

test('a folder of src/plugins becomes an entry point, a part of the API report, and a file beside the single one', async () => {
  const copy = join(root, 'with-plugin');
  cpSync(source, copy, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !/[\\/](\.git|test)$/.test(path),
  });
  mkdirSync(join(copy, 'src/plugins/ice'), { recursive: true });
  writeFileSync(join(copy, 'src/plugins/ice/index.ts'), PLUGIN_SAMPLE);
  const manifest = JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8'));
  manifest.exports['./ice'] = {
    types: './dist/plugins/ice/index.d.ts',
    default: './dist/plugins/ice/index.js',
  };
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  await run(copy, process.execPath, 'scripts/build-package.js');
  const report =
    "const { formatReport, readApi } = await import('./scripts/api.js'); console.log(formatReport(readApi()));";
  expect(await run(copy, process.execPath, '--input-type=module', '-e', report)).toMatch(
    /# escapement\/ice\n[^]*export ice:/,
  );
  const script =
    "import { mount } from './standalone.js'; import game from './standalone-ice.js'; window.view = await mount(game, document.body, { history: true, autoStart: false });";
  writeFileSync(join(copy, 'dist/index.html'), `<!doctype html><script type="module">${script}</script>`);
  const page = await visit(join(copy, 'dist'));
  await page.waitForFunction(() => window.view);
  expect(await page.evaluate(countHoles, [0, 9000])).toEqual([0, 300]);
});

test('a production build has the code of the components that it imports', async () => {
  const folder = await install('solid', tarball);
  const script = `import { createGame, Gravity, Solid } from 'escapement';
    const game = createGame({ name: 'fall', setup({ add }) {
      add.circle({ x: 50, y: 0, radius: 10 }).with(Solid).with(Gravity);
      add.rect({ x: 0, y: 100, width: 100, height: 10 }).with(Solid, { type: 'static' });
    } });
    game.run(200);
    window.height = Math.round(game.shapes()[0].y);`;
  writeFileSync(join(folder, 'index.html'), `<!doctype html><script type="module">${script}</script>`);
  await build({ configFile: false, root: folder, base: './', logLevel: 'error' });
  const page = await visit(join(folder, 'dist'));
  await expect.poll(() => page.evaluate(() => window.height)).toBe(90);
});

test('publint is clean', async () => {
  expect(
    (await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } })).messages,
  ).toEqual([]);
});

const MAPS_TEST = `import { loadGame, playReplay } from 'escapement';
  import { expect, test } from 'vitest';
  import replay from '../replay.json?raw';
  import game from '../src/game';
  test('maps', async () => expect(playReplay(await loadGame(game), replay).state.depths).toEqual([${DEPTHS}]));`;

const PLAY_IN_PAGE = `import { loadGame, playReplay } from 'escapement';
  Object.assign(window, { play: async (replay: string) => playReplay(await loadGame(game), replay).state.depths });`;

test('a new project tests, builds without devtools, and reloads hot, and does so with maps too', async () => {
  const folder = join(root, 'My Game');
  await command(await install('tool', tarball), 'new', folder);
  expect(await run(folder, 'npm', 'test')).toMatch(/2 passed/);
  await run(folder, 'npm', 'run', 'lint');
  writeFileSync(join(folder, 'src/dice.ts'), 'export const roll = (): number => Math.random() ** 2;\n');
  await expect(run(folder, 'npm', 'run', 'lint')).rejects.toThrow(/game\.random[^]*2 problems/);
  await run(folder, 'npm', 'run', 'build');
  expect(
    readdirSync(join(folder, 'dist/assets')).filter((file) =>
      /One system|Escapement devtools|escapement-room|WebSocket/.test(
        readFileSync(join(folder, 'dist/assets', file), 'utf8'),
      ),
    ),
  ).toEqual([]);
  await (await visit(join(folder, 'dist'))).waitForSelector('canvas[aria-label=my-game]');

  // What `npm run dev` starts, but with no shell between, so that one kill ends it on any system.
  expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).scripts.dev).toBe('vite');
  const address = await serve(folder);
  const page = await browser.newPage();
  await page.goto(address);
  await page.waitForFunction(() => window.escapement?.game.tick > 60);
  expect(await page.evaluate(() => [crossOriginIsolated, escapement.game.warnings])).toEqual([true, []]);
  await page.mouse.move(200, 300);
  await page.waitForFunction(() => escapement.game.shapes()[0].x > 60);
  const [tick, x] = await page.evaluate(
    ({ game } = escapement) => (game.loop.stop(), [game.tick, game.shapes()[0].x]),
  );
  const path = join(folder, 'src/game.ts');
  const original = readFileSync(path, 'utf8');
  writeFileSync(path, original.replace('width: 120', 'width: -1'));
  await expect
    .poll(() => page.getByRole('alert').allInnerTexts())
    .toEqual([expect.stringContaining('width must be zero or more')]);
  writeFileSync(path, original.replace('width: 120', 'width: 120 + 0 * Math.sin(1)'));
  await expect
    .poll(() => page.locator('.warnings code').allInnerTexts())
    .toEqual([expect.stringMatching(/^src\/game\.ts:14:/)]);
  writeFileSync(path, original.replace('width: 120', 'width: 77'));
  await expect
    .poll(() =>
      page.evaluate(({ game } = escapement) => [game.tick, game.shapes()[0].x, game.shapes()[0].width]),
    )
    .toEqual([tick, x, 77]);

  const url = page.url();
  await page.goto('about:blank');
  writeFiles(folder, { ...MAP_FILES, 'test/game.test.ts': MAPS_TEST });
  // vite may reload the page before it has loaded, on meeting a new entry point.
  await page.goto(url, { waitUntil: 'commit' });
  const depths = () => page.evaluate(() => window.escapement?.game.state.depths).catch(() => 'loading');
  await expect.poll(depths, { timeout: 60_000 }).toEqual(DEPTHS);
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  const replay = await page.evaluate(({ game } = escapement) => (game.loop.stop(), game.exportReplay()));
  const stoppedAt = await page.evaluate(() => escapement.game.tick);
  writeFileSync(join(folder, 'replay.json'), replay);
  writeFileSync(join(folder, 'public/sets/old tiles.tsx'), tileSet('old tiles.png', 9));
  await expect.poll(depths).toEqual([1, 2, 3, 9]);
  expect(await page.evaluate(() => escapement.game.tick)).toBe(stoppedAt);
  await page.close();

  // The dev server's replay holds the hash of each file, and must play in the three other places.
  writeFiles(folder, MAP_FILES);
  await command(folder, 'run', 'src/game.ts', '--replay', 'replay.json');
  expect(await run(folder, 'npm', 'test')).toMatch(/1 passed/);
  appendFileSync(join(folder, 'src/main.ts'), PLAY_IN_PAGE);
  await run(folder, 'npm', 'run', 'build');
  const scripts = readdirSync(join(folder, 'dist/assets')).filter((file) => file.endsWith('.js'));
  expect(
    scripts.filter((file) =>
      /escapement:saved|etag"|etag`/.test(readFileSync(join(folder, 'dist/assets', file), 'utf8')),
    ),
  ).toEqual([]);
  const built = await visit(join(folder, 'dist'));
  await built.waitForFunction(() => window.play);
  expect(await built.evaluate((text) => window.play(text), replay)).toEqual(DEPTHS);
});

test('the single file works from a plain script tag', async () => {
  const folder = join(root, 'plain');
  cpSync(join(source, 'dist/standalone.js'), join(folder, 'standalone.js'));
  cpSync('games/dodgeball/hit.wav', join(folder, 'hit.wav'));
  const script =
    "import { attachDevtools, mount } from './standalone.js'; attachDevtools(await mount({ name: 'plain', assets: { sounds: { hit: 'hit.wav' } }, setup() {} }, document.body));";
  writeFileSync(join(folder, 'index.html'), `<!doctype html><script type="module">${script}</script>`);
  const page = await visit(folder);
  await expect
    .poll(() => page.evaluate(() => window.escapement?.game.tick > 10 && window.Howler?._howls.length))
    .toBe(1);
});

test('widgets work beside the single file, under a strict policy', async () => {
  const folder = join(root, 'widgets');
  for (const name of ['standalone.js', 'standalone-ui.js'])
    cpSync(join(source, 'dist', name), join(folder, name));
  writeFileSync(
    join(folder, 'game.js'),
    `import { mount } from './standalone.js';
    import { ui } from './standalone-ui.js';
    const setup = (game) => void game.use(ui()).textField({ focused: true, onSubmit: (text) => (window.sent = text) });
    await mount({ name: 'form', plugins: [ui()], setup }, document.body);`,
  );
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">`;
  writeFileSync(
    join(folder, 'index.html'),
    `<!doctype html>${policy}<script type="module" src="game.js"></script>`,
  );
  const page = await visit(folder);
  await page.waitForSelector('input:focus', { state: 'attached' });
  await page.keyboard.type('Ada\n');
  await expect.poll(() => page.evaluate(() => window.sent)).toBe('Ada');
});

const labPage = (lab) => `import { lab, live, mountLab } from '${lab}';
  const setup = (game) => void game.system('count', () => game.use(lab()).record('n', game.params.n));
  const params = live({ n: { value: 1, min: 0, max: 9 } });
  await mountLab({ name: 'count', plugins: [lab()], params, setup }, document.body);`;

test.each(['beside the single file', 'in a production build'])(
  "the laboratory's page works %s, under a strict policy",
  async (where) => {
    const built = where.includes('build');
    const folder = built ? await install('lab', tarball) : join(root, 'plain-lab');
    if (!built) {
      for (const name of ['standalone.js', 'standalone-lab.js'])
        cpSync(join(source, 'dist', name), join(folder, name));
      expect(readFileSync(join(folder, 'standalone-lab.js'), 'utf8')).toMatch(/^.*uPlot and lil-gui \(MIT\)/);
    }
    writeFileSync(join(folder, 'game.js'), labPage(built ? 'escapement/lab' : './standalone-lab.js'));
    writeFileSync(
      join(folder, 'index.html'),
      `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'self'"><script type="module" src="./game.js"></script>`,
    );
    if (built) await build({ configFile: false, root: folder, base: './', logLevel: 'error' });
    const page = await visit(built ? join(folder, 'dist') : folder);
    await page.getByRole('textbox', { name: 'n' }).fill('7');
    await expect.poll(() => page.locator('figcaption b').textContent()).toBe('7');
    expect(await page.locator('.u-over').evaluate((over) => getComputedStyle(over).position)).toBe(
      'absolute',
    );
    expect(await page.locator('style').count()).toBe(0);
  },
);

const roomPage = (net, url) => `import { mountRoom, multiplayer } from '${net}';
  const game = { name: 'meeting', plugins: [multiplayer({ players: 2 })], setup() {} };
  window.match = await mountRoom(game, document.body, '${url}', { room: 'one' });`;

test.each(['beside the single file', 'in a production build'])(
  'a page joins a room %s, under a strict policy',
  async (where) => {
    const built = where.includes('build');
    const folder = built ? await install('net', tarball) : join(root, 'plain-net');
    const rooms = await serveRooms({ port: 0 });
    onTestFinished(() => rooms.close());
    for (const name of built ? [] : ['standalone.js', 'standalone-net.js'])
      cpSync(join(source, 'dist', name), join(folder, name));
    writeFiles(folder, {
      'game.js': roomPage(built ? 'escapement/net' : './standalone-net.js', rooms.url),
      'index.html': `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'self' ${rooms.url}"><script type="module" src="./game.js"></script>`,
    });
    if (built) await build({ configFile: false, root: folder, base: './', logLevel: 'error' });
    const page = await visit(built ? join(folder, 'dist') : folder);
    await page.waitForFunction(() => window.match?.confirmedTick > 10);
    expect(await page.evaluate(() => [match.player, match.view.canvas.isConnected])).toEqual([0, true]);
  },
);

test('maps work beside the single file, and the devtools notice when one is saved', async () => {
  const folder = join(root, 'maps');
  for (const name of ['standalone.js', 'standalone-tiles.js'])
    cpSync(join(source, 'dist', name), join(folder, name));
  expect(readFileSync(join(folder, 'standalone-tiles.js'), 'utf8')).toMatch(
    /^\/\*!.*parse-xml.*fflate.*fzstd/,
  );
  const script = `import { attachDevtools, mount } from './standalone.js';
    import { tiles } from './standalone-tiles.js';
    const plugins = [tiles({ maps: { level: 'public/maps/level.tmx' } })];
    const setup = (game) => void (window.depth = game.use(tiles()).add('level').layer('Ground').tile(0, 0).properties.depth);
    attachDevtools(await mount({ name: 'maps', plugins, setup }, document.body));`;
  writeFiles(folder, {
    ...MAP_FILES,
    'index.html': `<!doctype html><script type="module">${script}</script>`,
  });
  const page = await visit(folder);
  await page.waitForFunction(() => window.depth === 4);
  writeFileSync(join(folder, 'public/sets/old tiles.tsx'), tileSet('old tiles.png', 9));
  await page.waitForFunction(() => window.depth === 9);
});

test('the built gallery works from a sub-path, at phone width', async () => {
  const outDir = join(root, 'site');
  // Within this process, NODE_ENV would make it a development build.
  await run('.', process.execPath, 'node_modules/vite/bin/vite.js', 'build', '--outDir', outDir);
  const page = await visit(outDir, { viewport: { width: 360, height: 700 } });
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  await expect
    .poll(() =>
      page.evaluate(
        () => [...document.querySelectorAll('.card img')].filter((image) => image.naturalWidth > 0).length,
      ),
    )
    .toBe(readdirSync('games').length);
  expect(await overflow()).toBe(0);
  await page.getByRole('link', { name: /Cog Runner/ }).click();
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  await expect.poll(() => page.locator('.source').count()).toBe(2);
  expect(await overflow()).toBe(0);
  await page.goto(new URL('?game=dungeon', page.url()).href);
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  await page.goto(new URL('?game=duel', page.url()).href);
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  await page.getByRole('button', { name: 'Play online' }).click();
  await page.getByText('escapement serve').waitFor();
});

describe('physics', () => {
  const RAPIER = '@dimforge/rapier2d-deterministic-compat';
  const INSTALL = `npm install --save-exact ${RAPIER}@0.20.0`;
  const CRATES = readFileSync('test/fixtures/physics-game.ts', 'utf8');
  const PLAIN = readFileSync('template/src/game.ts', 'utf8');
  const folder = join(root, 'crates');
  const node = (...args) => run(folder, process.execPath, ...args);
  const cli = (...args) => node('node_modules/escapement/dist/cli/main.js', ...args);
  const buildSite = () => node('node_modules/vite/bin/vite.js', 'build', '--base', './');
  const useGame = (text) => writeFileSync(join(folder, 'src/game.ts'), text);
  const inNode = (script) => node('--input-type=module', '-e', script);
  /** The same game as a module that Node and a page can import. */
  const asModule = (engine = 'escapement', plugin = 'escapement/physics') =>
    CRATES.replace("'escapement'", `'${engine}'`).replace("'escapement/physics'", `'${plugin}'`);
  const HASH = `async (createGame, loadGame, crates) => {
    const game = createGame(await loadGame(crates), { seed: 1 });
    game.run(120);
    return game.hash();
  }`;
  const IMPORTS = "import { createGame, loadGame } from 'escapement'; import crates from './crates.js';";
  let hash;

  beforeAll(async () => {
    await run(root, process.execPath, join(source, 'dist/cli/main.js'), 'new', folder, '--no-install');
    await run(folder, 'npm', 'install', '--prefer-offline', '--omit=dev', '--no-audit');
    writeFileSync(join(folder, 'crates.js'), asModule());
    hash = (await inNode(`${IMPORTS} console.log(await (${HASH})(createGame, loadGame, crates));`)).trim();
  });

  test('the command runs it as Node does, verifies it and profiles it', async () => {
    const report = async (name) =>
      JSON.parse(await cli(name, 'crates.js', '--seed', '1', '--ticks', '120', '--json'));
    expect((await report('run')).hash).toBe(hash);
    expect(await report('verify')).toMatchObject({ ok: true, warnings: [] });
    expect(JSON.stringify(await report('profile'))).toContain('"name":"physics"');
  });

  test('the dev server takes it up in mid-game, and a hot reload is exact and frees the old world', async () => {
    useGame(PLAIN);
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const fetched = [];
    page.on('request', (request) => fetched.push(request.url()));
    await page.addInitScript(() => {
      const { instantiate } = WebAssembly;
      window.worlds = 0;
      WebAssembly.instantiate = async (...given) => {
        const exports = { ...(await instantiate(...given)).instance.exports };
        // Each world has one pipeline.
        const { rawphysicspipeline_new: make, __wbg_rawphysicspipeline_free: free } = exports;
        exports.rawphysicspipeline_new = () => (window.worlds++, make());
        exports.__wbg_rawphysicspipeline_free = (at, collected) => {
          if (!collected) window.worlds--;
          free(at, collected);
        };
        return { instance: { exports } };
      };
    });
    await page.goto(await serve(folder));
    await page.waitForFunction(() => window.escapement?.game.tick > 20);
    expect(fetched.filter((url) => /rapier|physics/.test(url))).toEqual([]);
    await page.evaluate(() => (window.unbroken = true));
    const crates = CRATES.replace("name: 'crates'", "name: 'crates', state: { version: 1 }");
    useGame(crates);
    await page.waitForFunction(() => window.worlds > 0 && window.escapement.game.tick > 90);
    const look = () =>
      page.evaluate(({ game } = escapement) => {
        game.loop.stop();
        const places = game.shapes().map(({ x, y, angle }) => [x, y, angle]);
        return { tick: game.tick, places, warnings: game.warnings, unbroken: window.unbroken };
      });
    const before = await look();
    expect(before).toMatchObject({ warnings: [], unbroken: true, places: { length: 7 } });
    useGame(crates.replace('version: 1', 'version: 2'));
    await page.waitForFunction(() => escapement.game.state.version === 2);
    expect(await look()).toEqual(before);
    await expect.poll(() => page.evaluate(() => window.worlds)).toBe(1);
  });

  test('a production build reaches the same hash, and only a game that uses it has any of it', async () => {
    const withRapier = () =>
      readdirSync(join(folder, 'dist/assets')).filter((file) =>
        /rapier/i.test(readFileSync(join(folder, 'dist/assets', file), 'utf8')),
      );
    useGame(PLAIN);
    await buildSite();
    expect(withRapier()).toEqual([]);
    useGame(CRATES);
    const main = readFileSync(join(folder, 'src/main.ts'), 'utf8');
    onTestFinished(() => writeFileSync(join(folder, 'src/main.ts'), main));
    appendFileSync(
      join(folder, 'src/main.ts'),
      `import { createGame, loadGame } from 'escapement'; window.hash = await (${HASH})(createGame, loadGame, game);`,
    );
    await buildSite();
    expect(withRapier()).not.toEqual([]);
    const page = await visit(join(folder, 'dist'));
    await expect.poll(() => page.evaluate(() => window.hash)).toBe(hash);

    // Rapier's file fails to arrive, once.
    const script = `${IMPORTS} window.play = () => (${HASH})(createGame, loadGame, crates).catch(String);`;
    writeFileSync(join(folder, 'src/main.ts'), script.replace('./crates.js', './game'));
    await buildSite();
    const flaky = await visit(join(folder, 'dist'));
    await flaky.route('**/rapier-*.js', (route) => route.abort(), { times: 1 });
    expect(await flaky.evaluate(() => window.play())).toContain('Rapier could not be fetched');
    expect(await flaky.evaluate(() => window.play())).toBe(hash);
  });

  test.each([
    ["'self' 'wasm-unsafe-eval'", () => hash],
    ["'self'", () => "add 'wasm-unsafe-eval'"],
  ])('beside the single file, under script-src %s', async (sources, expected) => {
    const site = mkdtempSync(join(root, 'plain-physics'));
    for (const name of ['standalone.js', 'standalone-physics.js', 'standalone-physics.LICENSE.txt'])
      cpSync(join(folder, 'node_modules/escapement/dist', name), join(site, name));
    expect(readFileSync(join(site, 'standalone-physics.js'), 'utf8').slice(0, 300)).toMatch(
      /^\/\*!.*Rapier.*Apache-2\.0/,
    );
    writeFiles(site, {
      'crates.js': asModule('./standalone.js', './standalone-physics.js'),
      'main.js': `${IMPORTS.replace('escapement', './standalone.js')}
        window.outcome = await (${HASH})(createGame, loadGame, crates).catch(String);`,
      'index.html': `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'self'; script-src ${sources}"><script type="module" src="main.js"></script>`,
    });
    const page = await visit(site);
    await expect.poll(() => page.evaluate(() => String(window.outcome))).toContain(expected());
  });

  test('without Rapier, each place gives the command that installs it, and other games need nothing', async () => {
    const [home, away] = [join(folder, 'node_modules', RAPIER), join(root, 'rapier')];
    renameSync(home, away);
    rmSync(join(folder, 'node_modules/.vite'), { recursive: true, force: true });
    useGame(PLAIN);
    await cli('run', 'src/game.ts', '--ticks', '5');
    await buildSite();
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(await serve(folder));
    await page.waitForFunction(() => window.escapement?.game.tick > 5);

    useGame(CRATES);
    // This checks the declarations too, so any that named Rapier would fail.
    await node(resolve('node_modules/typescript/bin/tsc'), '--skipLibCheck', 'false');
    await expect(inNode(`${IMPORTS} await loadGame(crates);`)).rejects.toThrow(INSTALL);
    await expect(cli('run', 'src/game.ts')).rejects.toThrow(INSTALL);
    await expect(buildSite()).rejects.toThrow(INSTALL);
    await expect
      .poll(() => page.locator('vite-error-overlay .message').allInnerTexts())
      .toEqual([expect.stringContaining(INSTALL)]);

    renameSync(away, home);
    const manifest = join(home, 'package.json');
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replace('"0.20.0"', '"0.19.3"'));
    await expect(buildSite()).rejects.toThrow(`0.19.3 is installed, whose results differ. Run: ${INSTALL}`);
  });
});
