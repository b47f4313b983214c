// The command gives a game what vite gives it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'escapement vite é ')));
afterAll(() => rmSync(root, { recursive: true }));
const MAIN = resolve('dist/cli/main.js');

function project(files) {
  const folder = mkdtempSync(join(root, 'project-'));
  for (const [path, contents] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}
const game = (head, state, setup = '') =>
  `${head}\nexport default { name: 'g', state: ${state}, setup(game) { ${setup} } };`;
const argsFor = (folder) => [MAIN, 'run', join(folder, 'src/game.ts'), '--ticks', '60'];
const run = (folder, ...args) =>
  spawnSync(process.execPath, [...argsFor(folder), ...args], { encoding: 'utf8' });
/** On a busy machine, even a short run reports its progress. */
const withoutProgress = (text) => text.replace(/^running: \d+%\n/gm, '');

function stateOf(folder) {
  const { stdout, stderr } = run(folder, '--json');
  const { state, error } = JSON.parse(stdout);
  expect([error, withoutProgress(stderr)]).toEqual([undefined, '']);
  return state;
}

test('queries, JSON, CSS, globs and top-level await', () => {
  const head = `import raw from './a.txt?raw'; import code from './levels/1.ts?raw'; import inline from './a.png?inline';
    import data, { n } from './data.json'; import './a.css'; import css from './a.css?inline';
    import classes from './b.module.css';
    const eager = import.meta.glob('./levels/*.ts', { eager: true, import: 'default' });
    const texts = import.meta.glob('/src/*.txt', { eager: true, query: '?raw', import: 'default' });
    const lazy = import.meta.glob(['./levels/*.ts', './never.ts']);
    const late = (await lazy['./levels/2.ts']()).default;
    const named = (await import(\`./levels/\${n - 5}.ts\`)).default;
    const joined = (await import('./levels/' + (n - 6) + '.ts')).default;`;
  const folder = project({
    'src/game.ts': game(head, '{ raw, code, inline, data, css, classes, eager, texts, late, named, joined }'),
    'src/a.txt': 'é import.meta.url\r\n',
    'src/a.png': 'abc',
    'src/data.json': Buffer.from('\ufeff{ "n": 7 }', 'utf16le'),
    'src/a.css': 'p { color: red }',
    'src/b.module.css': '.big { color: red }',
    'src/levels/1.ts': 'export default 1 as number;',
    'src/levels/2.ts': 'export default await Promise.resolve(2);',
    'src/never.ts': 'throw new Error("a lazy module ran");',
  });
  expect(stateOf(folder)).toEqual({
    raw: 'é import.meta.url\r\n',
    code: 'export default 1 as number;',
    inline: 'data:image/png;base64,YWJj',
    data: { n: 7 },
    css: 'p { color: red }',
    classes: { big: expect.stringContaining('big') },
    eager: { './levels/1.ts': 1, './levels/2.ts': 2 },
    texts: { '/src/a.txt': 'é import.meta.url\r\n' },
    late: 2,
    named: 2,
    joined: 1,
  });
});

test('an asset is the URL of its file, seen from the module that names it', () => {
  const head = `import a from './a.svg'; import b from './a.css?url'; import c from './missing.mp4'; import d from '/d.png';
    import e from './deep/e.js'; const f = import.meta.glob('./*.svg', { eager: true, import: 'default' });`;
  const folder = project({
    'src/game.ts': game(head, "{ urls: [a, b, c, d, e, f['./a.svg']] }"),
    'src/a.svg': '<svg/>',
    'src/a.css': '',
    'public/d.png': '',
    'src/deep/e.ts': "export default new URL('./e.png', import.meta.url).href;",
    'src/deep/e.png': 'abc',
  });
  expect(stateOf(folder).urls).toEqual(
    ['src/a.svg', 'src/a.css', 'src/missing.mp4', 'public/d.png', 'src/deep/e.png', 'src/a.svg'].map(
      (path) => pathToFileURL(join(folder, path)).href,
    ),
  );
});

test("import.meta.env is the dev server's, and code for hot reloading does no harm", () => {
  const head = `if (import.meta.hot) document.title = 'hot';
    import.meta.hot?.accept(); import.meta.hot!.dispose(() => {}); import.meta.hot!.data.n = 1;`;
  const folder = project({
    'src/game.ts': game(head, '{ ...import.meta.env, direct: import.meta.env.VITE_B }'),
    '.env': 'VITE_A=1\nVITE_B=1\nPRIVATE=1',
    '.env.development': 'VITE_B=2',
    '.env.production': 'VITE_B=3',
  });

  expect(stateOf(folder)).toEqual({
    MODE: 'development',
    DEV: true,
    PROD: false,
    SSR: false,
    BASE_URL: '/',
    VITE_A: '1',
    VITE_B: '2',
    direct: '2',
  });
});

test("dependencies and the project's config apply, and nothing is left on disk", () => {
  const head = `import twice, { half } from 'old'; import { EOL } from 'node:os'; import n from '@/n'; import m from '~/n';
    import made from 'virtual:made'; import model from './a.obj';`;
  const folder = project({
    'src/game.ts': game(
      head,
      '{ values: [twice(n), half(m), COMMAND, made, import.meta.env.BASE_URL, typeof EOL, model.slice(-5)] }',
    ),
    'src/n.ts': 'export default 4;',
    'tsconfig.json': '{ "compilerOptions": { "paths": { "~/*": ["./src/*"] } } }',
    'node_modules/old/package.json': '{ "name": "old" }',
    'node_modules/old/index.js':
      "require('path'); module.exports = (n) => n * 2; module.exports.half = require('./half');",
    'node_modules/old/half.js': 'module.exports = (n) => n / 2;',
    'vite.config.ts': `import { writeFileSync } from 'node:fs';
      const write = () => writeFileSync(import.meta.dirname + '/written', '');
      export default ({ command }) => ({
        base: '/play/', assetsInclude: ['**/*.obj'], define: { COMMAND: JSON.stringify(command) },
        resolve: { alias: { '@': '/src' } },
        build: { rolldownOptions: { input: 'other.html' } },
        plugins: [
          { name: 'site', apply: 'build', buildStart: write },
          [{ name: 'made', closeBundle: write, resolveId: (id) => id === 'virtual:made' ? '\\0made' : null,
            load: (id) => id === '\\0made' ? 'export default 9' : null }],
        ],
      });`,
  });
  const files = () => readdirSync(folder, { recursive: true }).sort();
  const before = files();
  expect([stateOf(folder).values, files()]).toEqual([
    [8, 2, 'serve', 9, '/play/', 'string', 'a.obj'],
    before,
  ]);
});

test.each([
  ['"browser"', 'browser'],
  ['window.name', 'node'],
])('of a dependency whose browser build is %s, the %s build is used', (value, used) => {
  const folder = project({
    'src/game.ts': game("import used from 'both';", '{ used }'),
    'node_modules/both/package.json': '{ "name": "both", "main": "node.js", "browser": "browser.js" }',
    'node_modules/both/node.js': 'module.exports = "node";',
    'node_modules/both/browser.js': `module.exports = ${value};`,
  });
  expect(stateOf(folder)).toEqual({ used });
});

test('a file that a late plugin compiles keeps its own URL, and styles may mention it', () => {
  const folder = project({
    'src/game.ts': game("import url from './view.sfc'; import './a.css';", '{ url }'),
    'src/view.sfc': '<script>export default import.meta.url</script>',
    'src/a.css': 'p { content: "import.meta.url" }',
    'vite.config.js': `export default { plugins: [{ name: 'late', enforce: 'post',
      transform: (code, id) => id.endsWith('.sfc') ? code.replace(/<.*?>/g, '') : undefined }] };`,
  });
  expect(stateOf(folder)).toEqual({ url: pathToFileURL(join(folder, 'src/view.sfc')).href });
});

test('decorators work, and a stack still leads to the source', () => {
  const head = `const twice = () => ({ init: (n: number) => n * 2 });
    class A { @twice accessor n = import.meta.url ? 2 : 0; }`;
  const folder = project({ 'src/game.ts': game(head, '{}', 'throw new Error(`n is ${new A().n}`);') });
  expect(run(folder).stderr).toMatch(/n is 4\n.*src.game\.ts:3:/);
});

test('a config that does not load is a warning', () => {
  const folder = project({ 'src/game.ts': game('', '{}'), 'vite.config.js': "import 'not-installed';" });
  expect(run(folder)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/without .*vite\.config\.js.*may differ[^]*not-installed/),
  });
});

test.each([
  ["import './nowhere.js';", /nowhere\.js/],
  ["import 'nowhere';", /resolve import "nowhere"/],
  ["import 'escapement/nowhere';", /no entry point "escapement\/nowhere"\. Use one of: escapement, /],
])('%s is refused by name', (head, message) => {
  const { status, stderr } = run(project({ 'src/game.ts': game(head, '{}') }));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a game gets the engine that runs it, whichever copy it imports', () => {
  const copies = [
    'escapement/standalone',
    './lib/engine.js',
    '../node_modules/renamed/dist/index.js',
    'renamed',
    'escapement',
  ];
  const head = `${copies.map((from, i) => `import * as copy${i} from '${from}';`).join('')}
    const copies = [${copies.map((_, i) => `copy${i}`)}];`;
  const setup = `const dots = copies.map(({ Velocity }) => game.add.circle({ radius: 1 }).with(Velocity, { x: 60 }));
    game.system('look', () => { game.state.xs = dots.map(({ x }) => Math.round(x)); });
    try { game.entity(999); } catch (error) { game.state.same = copies.map((copy) => error.constructor === copy.EscapementError); }`;
  const folder = project({
    'src/game.ts': game(head, '{}', setup),
    'src/lib/engine.js': readFileSync('dist/standalone.js'),
    'node_modules/renamed/package.json': readFileSync('package.json'),
    'vite.config.js':
      "export default { resolve: { alias: [{ find: /^escapement$/, replacement: '/nowhere' }] } };",
  });
  cpSync('dist/index.js', join(folder, 'node_modules/renamed/dist/index.js'));
  expect(stateOf(folder)).toEqual({ same: copies.map(() => true), xs: copies.map(() => 59) });
});

test.each([
  ['stdout', 'stderr', '', 0],
  ['stderr', 'stdout', "throw new Error('bang')", 1],
])('a closed %s is quiet, and keeps the exit code', async (closed, open, setup, status) => {
  const folder = project({ 'src/game.ts': game('', "{ text: 'x'.repeat(1e6) }", setup) });
  const child = spawn(process.execPath, [...argsFor(folder), ...(status === 0 ? ['--json'] : [])]);
  child[closed].destroy();
  let output = '';
  child[open].on('data', (chunk) => (output += chunk));
  expect([(await once(child, 'close'))[0], withoutProgress(output)]).toEqual([status, '']);
});
