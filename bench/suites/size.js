// Games and `mount`, built by vite against the package, as a user would.
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { amount } from '../measure.js';

async function chunksOf(plugins = []) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins,
    resolve: {
      alias: { 'escapement/ui': resolve('dist/plugins/ui/index.js'), escapement: resolve('dist/index.js') },
    },
    build: { write: false, assetsInlineLimit: 0, rolldownOptions: { input: 'bench/pages/dodgeball.js' } },
  });
  return output.filter((file) => file.type === 'chunk');
}

/** The same page, with one more line. */
const adding = (line) => [
  {
    name: 'add',
    transform: (code, id) => (id.endsWith('pages/dodgeball.js') ? `${line}\n${code}` : undefined),
  },
];
const using = (name) => chunksOf(adding(`import { ${name} } from 'escapement'; globalThis.used = ${name};`));

const has = (pattern) => (chunk) => chunk.moduleIds.some((id) => pattern.test(id));
const kilobytes = (files) =>
  files.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0) / 1000;
/** Each of these is a chunk of its own: what comes after the first frame, and the other back end. */
const first = (chunks, unused = 'canvas-2d') =>
  kilobytes(
    chunks.filter(
      (chunk) => chunk.isEntry || !has(new RegExp(`howler|earcut|rolldown/runtime|${unused}`))(chunk),
    ),
  );

const chunks = await chunksOf();
amount("DodgeBall's JavaScript before its first frame", first(chunks), 'KB gzipped', 105);
amount('The same under Canvas 2D', first(chunks, 'webgl2'), 'KB gzipped');
amount(
  'howler and earcut, after the first frame',
  kilobytes(chunks.filter(has(/howler|earcut/))),
  'KB gzipped',
);
const machinery = chunks
  .flatMap(({ modules }) => Object.entries(modules))
  .filter(([id]) => /dist\/(game\/plugins\/(?!support|load\.)|plugins\/)/.test(id));
amount(
  'Plugins that are not imported',
  machinery.reduce((sum, [, { renderedLength }]) => sum + renderedLength, 0),
  'bytes',
  0,
);
for (const name of ['definePlugin', 'Collider', 'Solid', 'Walker'])
  amount(`Importing ${name} adds`, first(await using(name)) - first(chunks), 'KB gzipped');
amount(
  'Importing ui adds',
  first(await chunksOf(adding("import { ui } from 'escapement/ui'; globalThis.used = ui;"))) - first(chunks),
  'KB gzipped',
);
