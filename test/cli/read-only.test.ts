// The command gives the same numbers in a project that it may not write to.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../support/map-project.js';
import { read, useFolder } from '../sweep/command.js';

const at = useFolder();
/** Root may write anywhere, unless it gives up the right to. */
const RIGHTS = '-dac_override,-dac_read_search';
const AS_A_USER =
  process.getuid?.() === 0 ? ['setpriv', `--bounding-set=${RIGHTS}`, `--inh-caps=${RIGHTS}`] : [];

const FILES = {
  'package.json': '{ "type": "module" }',
  'vite.config.ts': `import { readFileSync } from 'node:fs';
    import { made } from './tools/made.ts';
    const { default: ten } = await import(['t', 'en'].join(''));
    const unit: string = readFileSync(new URL('unit.txt', import.meta.url), 'utf8');
    export default { define: { STEP: unit * ten }, resolve: { alias: { './size.js': __dirname + '/large.js' } }, plugins: [made] };`,
  'tools/made.ts': `export const made = { name: 'made', transform: (code: string) => code.replace('PLAIN', 'MADE') };`,
  'unit.txt': '2',
  'size.js': 'export default 1;',
  'large.js': 'export default 300;',
  'node_modules/ten/index.js': 'module.exports = 10;',
  'game.ts': `import size from './size.js';
    const state = { step: typeof STEP === 'number' ? STEP : 1, size, word: 'PLAIN' };
    export default { name: 'g', state, setup() {} };`,
};

function project(name, files) {
  const folder = at(name);
  writeFiles(folder, files);
  const folders = ['', ...readdirSync(folder, { recursive: true })]
    .map((path) => join(folder, path))
    .filter((path) => statSync(path).isDirectory());
  onTestFinished(() => folders.forEach((path) => chmodSync(path, 0o755)));
  const command = (...args) => {
    const [program, ...rest] = [
      ...AS_A_USER,
      process.execPath,
      resolve('dist/cli/main.js'),
      ...args,
      '--json',
    ];
    const { error, status, stdout, stderr } = spawnSync(program, rest, { cwd: folder, encoding: 'utf8' });
    if (error) throw error;
    return { status, stderr, ...JSON.parse(stdout) };
  };
  return { folder, command, lock: () => folders.forEach((path) => chmodSync(path, 0o555)) };
}

test("the config's defines, aliases and plugins apply, to a sweep as to a run", () => {
  const { command, lock } = project('whole', FILES);
  lock();
  const { hash, ...run } = command('run', 'game.ts', '--ticks', '3');
  expect(run).toMatchObject({ status: 0, state: { step: 20, size: 300, word: 'MADE' } });
  const out = at('out.csv');
  expect(command('sweep', 'game.ts', '--ticks', '3', '--workers', '1', '--out', out).status).toBe(0);
  expect(read(out)).toContain(`3,${hash}`);
});

test('with no node_modules too; and a fault whose replay cannot be written is still the verdict', () => {
  const { command, lock } = project('bare', {
    'package.json': '{}',
    'vite.config.mjs': `export default { define: { KEY: '"KeyX"' } };`,
    'game.ts': `export default { name: 'g', setup(game) {
      game.system('keys', () => { if (game.input.pressed(KEY)) game.entity(7); }); } };`,
  });
  lock();
  expect(command('verify', 'game.ts', '--fuzz', '--ticks', '200')).toMatchObject({
    status: 1,
    message: expect.stringMatching(/"keys" failed.*\b7\b/s),
    replay: null,
    stderr: expect.stringMatching(/cannot write "g\.fuzz\.replay\.json".*--record/),
  });
});

test.each([
  ['that writes to the project', "import fs from 'node:fs'; fs.writeFileSync('made.txt', '');", 0o644],
  ['that may not be read', '', 0o000],
])('a config %s stops the command', (name, head, mode) => {
  const { folder, command, lock } = project(name, {
    'package.json': '{}',
    'vite.config.mjs': `${head} export default {};`,
    'game.ts': "export default { name: 'g', setup() {} };",
  });
  chmodSync(join(folder, 'vite.config.mjs'), mode);
  lock();
  expect(command('run', 'game.ts')).toMatchObject({
    status: 2,
    error: { message: expect.stringMatching(/vite\.config\.mjs does not load here.*denied/is) },
  });
});
