// DodgeBall and `mount`, built by vite against the package, as a user would.
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { amount } from '../measure.js';

const { output } = await build({
  configFile: false,
  logLevel: 'error',
  resolve: { alias: { escapement: resolve('dist/index.js') } },
  build: { write: false, assetsInlineLimit: 0, rolldownOptions: { input: 'bench/pages/dodgeball.js' } },
});
const chunks = output.filter((file) => file.type === 'chunk');
const kilobytes = (files) =>
  files.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0) / 1000;
const later = chunks.filter((chunk) => chunk.moduleIds.some((id) => id.includes('howler')));
amount(
  "DodgeBall's JavaScript before its first frame",
  kilobytes(chunks) - kilobytes(later),
  'KB gzipped',
  60,
);
amount('howler, after the first frame', kilobytes(later), 'KB gzipped');
