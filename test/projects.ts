// The suites. `npm test` runs the first three, and each of the others has a script of its own.
import { nativeSource } from '../scripts/native-source.js';

/** These watch or replace Rapier as it loads, so each needs a process of its own, and vitest's module runner. */
const ISOLATED = 'test/plugins/physics/{budget,loading,memory}.test.ts';
/** Long runs: every game and released replay, piles that must settle, and random play. */
const SLOW = [
  'test/**/*.slow.test.ts',
  'test/games/*.test.ts',
  'test/history/{released,replay-size,chaos,wander,verify}.test.ts',
  'test/game/warnings.test.ts',
  'test/{mesh,spatial}/picking.test.ts',
  'test/systems/{stiff-solids,sleep,render}.test.ts',
  'test/plugins/{net/storms,physics/chaos}.test.ts',
];
/** Slow on software GL. */
const DRAWING = 'test/browser/{render,pictures,paint,play,mesh,tiles,sprites,cells,devices}.test.ts';
const DEVTOOLS = 'test/browser/{devtools,rewind,lab,net,saving-files}.test.ts';

const patient = { expect: { poll: { timeout: 20_000 } } };
const project = (name, include, test, plugins = []) => ({
  extends: true,
  plugins,
  test: { name, include: [include].flat(), ...test },
});

const inNode = (name, include, test) =>
  project(name, include, { execArgv: ['--expose-gc'], ...test }, [nativeSource()]);

const inBrowser = (name, include, test) =>
  project(name, include, { globalSetup: 'test/browser/server.ts', ...patient, ...test }, [nativeSource()]);

export const projects = [
  inNode('node', 'test/**/*.test.ts', {
    // Files share a process, and so the code that it has compiled.
    isolate: false,
    setupFiles: 'test/support/tidy-up.ts',
    exclude: ['test/{browser,cli,cluster,engines,package,sweep,vite}/**', ISOLATED, ...SLOW],
  }),
  project('isolated', ISOLATED, { execArgv: ['--expose-gc'] }),
  inBrowser('browser', 'test/browser/*.test.ts', { exclude: [DRAWING, DEVTOOLS] }),

  inNode('slow', SLOW),
  inBrowser('drawing', DRAWING),
  inBrowser('devtools', DEVTOOLS),
  inBrowser('firefox', 'test/browser/{input,sound,pictures,paint}.test.ts', {
    provide: { browser: 'firefox' },
  }),
  project('cli', 'test/{cli,vite}/*.test.ts'),
  project('sweep', 'test/sweep/*.test.ts', { execArgv: ['--expose-gc'] }),
  project('package', 'test/package/*.test.ts', {
    globalSetup: 'test/package/pack.ts',
    testTimeout: 600_000,
    ...patient,
  }),
  project('cluster', 'test/cluster/*.test.ts'),
  project('engines', 'test/engines/*.test.ts'),
];
