import {
  appendFileSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../support/map-project.js';
import { run } from './npm.js';
import { browser, root, serve, source, visit } from './support.js';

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
