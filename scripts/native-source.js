// Has tests run the source as Node's own modules. Under vitest's module runner each use of an import is a call to a
// getter, which makes the engine several times slower, and each file of tests pays to evaluate all of it again.
import { transformSync } from 'esbuild';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizePath } from 'vite';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCE = normalizePath(join(ROOT, 'src/'));
/** Laid out as the package is, so that `import 'escapement'` there means this copy. */
const COPY = join(ROOT, '.cache/native');

const copyOf = (path) => normalizePath(join(COPY, 'dist', relative(SOURCE, path).replace(/\.ts$/, '.js')));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Strips the types from each file that has changed. */
function refresh() {
  const tsconfigRaw = readFileSync(join(ROOT, 'tsconfig.json'), 'utf8');
  for (const name of readdirSync(SOURCE, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const [from, to] = [join(SOURCE, name), copyOf(join(SOURCE, name))];
    if (changedAt(to) > Math.max(changedAt(from), changedAt(join(ROOT, 'tsconfig.json')))) continue;
    const options = {
      loader: 'ts',
      tsconfigRaw,
      sourcemap: 'inline',
      sourcesContent: false,
      sourcefile: from,
    };
    mkdirSync(dirname(to), { recursive: true });
    writeFileSync(to, transformSync(readFileSync(from, 'utf8'), options).code);
  }
  copyFileSync(join(ROOT, 'package.json'), join(COPY, 'package.json'));
}

/** A vite plugin for a project of tests. */
export function nativeSource() {
  let isFresh = false;
  return {
    name: 'native-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/\.cache\/native\//] } } } }),
    async resolveId(specifier, importer) {
      const found = await this.resolve(specifier, importer);
      if (!found?.id.startsWith(SOURCE) || !found.id.endsWith('.ts')) return found;
      if (!isFresh) refresh();
      isFresh = true;
      return copyOf(found.id);
    },
  };
}
