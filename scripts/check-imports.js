// A folder of src/ imports only from those before it here, and games only from the package's entry points.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const LAYERS = [
  'errors',
  'math',
  'ecs',
  'loop',
  'components',
  'spatial',
  'systems',
  'shapes',
  'mesh',
  'input',
  'history',
  'kit',
  'game',
  'index.ts',
  'browser',
  'devtools',
  'eslint',
  'cli',
];
/** The one folder that may import each package. */
const PACKAGES = {
  bitecs: 'ecs',
  'color-name': 'math',
  earcut: 'browser',
  howler: 'browser',
  'stats.js': 'devtools',
  '@jridgewell/trace-mapping': 'devtools',
  esbuild: 'cli',
  vite: 'cli',
};

const root = resolve(process.argv[2] ?? '.');
const placeOf = (path) => relative(root, path).replace(/\.js$/, '.ts').split(sep);

function problemWith(file, specifier) {
  const [top, folder] = placeOf(file);
  const [targetTop, target] = specifier.startsWith('.') ? placeOf(resolve(dirname(file), specifier)) : [];
  if (top === 'games')
    return /^escapement(\/browser|\/devtools)?$/.test(specifier) || (targetTop === top && target === folder)
      ? ''
      : 'games import only the package';
  if (!LAYERS.includes(folder)) return `${folder} is not a known layer`;
  if (!targetTop)
    return (specifier.startsWith('node:') ? 'cli' : PACKAGES[specifier]) === folder
      ? ''
      : `${folder} may not use that package`;
  return targetTop === 'src' && LAYERS.slice(0, LAYERS.indexOf(folder) + 1).includes(target)
    ? ''
    : `${target} lies below ${folder}`;
}

const files = ['src', 'games']
  .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((path) => join(root, top, path)))
  .filter((path) => path.endsWith('.ts'));
for (const file of files) {
  for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
    const problem = problemWith(file, fileName);
    if (!problem) continue;
    console.error(`${relative(root, file).replaceAll(sep, '/')} imports ${fileName}: ${problem}.`);
    process.exitCode = 1;
  }
}
if (!process.exitCode) console.log(`The imports of ${files.length} files run the right way.`);
