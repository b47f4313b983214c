// Writes dist/: a module and its types for each source file, and everything in one file for a plain script tag.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { fingerprint } from './fingerprint.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// Each suite of tests asks for a build, and one is enough.
const STAMP = '.cache/built';
const INPUTS = [
  'src',
  'scripts/build-package.js',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
];
const inputs = fingerprint(INPUTS);
const stamp = () => `${inputs} ${fingerprint(['dist'])}`;
if (existsSync(STAMP) && existsSync('dist') && readFileSync(STAMP, 'utf8') === stamp()) process.exit();

rmSync('dist', { recursive: true, force: true });
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'],
  { stdio: ['ignore', 2, 2] },
);
chmodSync('dist/cli/main.js', 0o755);

// A page's `await mount(…)` waits for a back end. If that imported from the page's own chunk, as some bundlers would
// arrange, each would wait for the other for ever. So each back end is made to need nothing.
await build({
  entryPoints: ['dist/browser/canvas-2d.js', 'dist/browser/webgl/webgl2.js'],
  outdir: 'dist/browser',
  allowOverwrite: true,
  bundle: true,
  format: 'esm',
  target: 'es2022',
});

const everything = ['.', './browser', './devtools']
  .map((folder) => `export * from '${folder}/index.js';\n`)
  .join('');
writeFileSync('dist/standalone.d.ts', everything);
await build({
  stdin: { contents: everything, resolveDir: 'dist' },
  outfile: 'dist/standalone.js',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  banner: {
    js: '/*! Escapement (MIT). Includes bitecs 0.4.0 (MPL-2.0; source: https://github.com/NateTheGreatt/bitECS), earcut (ISC), and howler, stats.js, trace-mapping and color-name (MIT). */',
  },
});

// Each plugin is an entry point, and also a file to put beside the single one.
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const BANNERS = {
  lab: '/*! Escapement lab (MIT). Includes uPlot and lil-gui (MIT). */',
  physics:
    '/*! Escapement physics (MIT). Includes Rapier (https://rapier.rs), copyright Dimforge, under the Apache-2.0 licence: see standalone-physics.LICENSE.txt, or https://www.apache.org/licenses/LICENSE-2.0. */',
  tiles: '/*! Escapement tiles (MIT). Includes parse-xml (ISC), and fflate and fzstd (MIT). */',
};
const besideStandalone = {
  name: 'beside-standalone',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^escapement(\/(browser|devtools))?$/ }, () => ({
      path: './standalone.js',
      external: true,
    })),
};
for (const name of existsSync('src/plugins')
  ? readdirSync('src/plugins').filter((each) => !each.endsWith('.ts'))
  : []) {
  const entry = `./dist/plugins/${name}/index.js`;
  if (exports[`./${name}`]?.default !== entry)
    throw new Error(`Add "./${name}" to the exports in package.json, with ${entry} as its default.`);
  await build({
    entryPoints: [entry],
    outfile: `dist/standalone-${name}.js`,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    banner: { js: BANNERS[name] ?? '' },
    plugins: [besideStandalone],
  });
}

// Rapier's licence asks that a copy of it go with the code.
copyFileSync(
  'node_modules/@dimforge/rapier2d-deterministic-compat/LICENSE',
  'dist/standalone-physics.LICENSE.txt',
);

mkdirSync('.cache', { recursive: true });
writeFileSync(STAMP, stamp());
