// The rules of the house: a folder of src/ imports only from those before it here, and no files import each other in
// a circle. Games and plugins use the package's entry points alone. Imports of types count too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const CORE = [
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
];
const LAYERS = [
  ...CORE,
  'index.ts',
  'browser',
  'devtools',
  'eslint',
  'protocol',
  'rooms',
  'server',
  'vite',
  'cli',
  'plugins',
];
/** The one folder that may import each package. */
const PACKAGES = {
  bitecs: 'ecs',
  'color-name': 'math',
  earcut: 'browser',
  howler: 'browser',
  'stats.js': 'devtools',
  '@jridgewell/trace-mapping': 'devtools',
  '@rgrove/parse-xml': 'plugins/tiles',
  fflate: 'plugins/tiles',
  fzstd: 'plugins/tiles',
  uplot: 'plugins/lab',
  'lil-gui': 'plugins/lab',
  '@dimforge/rapier2d-deterministic-compat': 'plugins/physics',
  ws: 'server',
  esbuild: 'cli',
  vite: 'cli',
};

const root = resolve(process.argv[2] ?? '.');
const pathOf = (file) => relative(root, file).split(sep).join('/').replace(/\.js$/, '.ts');
const isEntry = (specifier) => /^escapement(\/[\w-]+)?$/.test(specifier);

/** `target` is the path of what is imported, unless that is a package. */
function problemWith(file, specifier, target) {
  const [top, folder, plugin] = file.split('/');
  if (top === 'games')
    return isEntry(specifier) || target?.startsWith(`games/${folder}/`)
      ? ''
      : 'games import only the package';
  if (!LAYERS.includes(folder)) return `${folder} is not a known layer`;
  if (folder === 'plugins') {
    const allowed = target
      ? target.startsWith(`src/plugins/${plugin}/`) ||
        /^src\/plugins\/(rules|container)\.ts$/.test(target) ||
        (plugin === 'lab' && target === 'src/math/axis.ts') ||
        (plugin === 'net' && target.startsWith('src/protocol/'))
      : isEntry(specifier) || PACKAGES[specifier] === `plugins/${plugin}`;
    return allowed ? '' : "plugins import only the package's entry points, and packages of their own";
  }
  if (folder === 'cli' && specifier === 'escapement/net') return '';
  if (!target && folder === 'server' && specifier.startsWith('node:')) return '';
  if (!target && folder === 'vite' && /^(vite$|node:)/.test(specifier)) return '';
  if (!target)
    return (specifier.startsWith('node:') ? 'cli' : PACKAGES[specifier]) === folder
      ? ''
      : `${folder} may not use that package`;
  const [targetTop, layer] = target.split('/');
  if (targetTop !== 'src' || !LAYERS.slice(0, LAYERS.indexOf(folder) + 1).includes(layer))
    return `${layer} lies below ${folder}`;
  if (target === 'src/game/engine.ts' && folder !== 'game')
    return 'outside game/, use the Runtime of game/runtime.ts';
  return folder === 'cli' && ['browser', 'devtools'].includes(layer) ? 'the command has no page' : '';
}

/** Each circle that a depth-first search closes. */
function findCircles(graph) {
  const [done, path, circles] = [new Set(), [], []];
  const visit = (file) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    if (path.includes(file) || done.has(file)) return;
    path.push(file);
    for (const target of graph.get(file) ?? []) visit(target);
    done.add(path.pop());
  };
  for (const file of graph.keys()) visit(file);
  return circles;
}

const files = ['src', 'games']
  .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((path) => join(root, top, path)))
  .filter((path) => path.endsWith('.ts'));
const graph = new Map();
const problems = [];
for (const file of files) {
  const targets = new Set();
  for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
    const target = fileName.startsWith('.') ? pathOf(resolve(dirname(file), fileName)) : undefined;
    const problem = problemWith(pathOf(file), fileName, target);
    if (problem) problems.push(`${pathOf(file)} imports ${fileName}: ${problem}.`);
    else if (target) targets.add(target);
  }
  graph.set(pathOf(file), targets);
}
for (const [first, ...rest] of findCircles(graph))
  problems.push(`${first} imports itself, by way of ${rest.slice(0, -1).join(', ')}.`);
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
else console.log(`The imports of ${files.length} files run the right way.`);
