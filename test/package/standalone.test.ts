import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { serve as serveRooms } from '../../src/server/index.js';
import { MAP_FILES, tileSet, writeFiles } from '../support/map-project.js';
import { root, source, visit, withPackage } from './support.js';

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
    const folder = built ? withPackage() : join(root, 'plain-lab');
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
    const folder = built ? withPackage() : join(root, 'plain-net');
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
    const plugins = [tiles({ maps: { level: 'public/maps/level.tmx' }, redirect: { 'C:/old/': 'public/sets/' } })];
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
