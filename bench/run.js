// Runs the suites named, or all, each in a process of its own, and prints Markdown tables.
// With --write, each replaces its table in docs/benchmarks.md.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';

const SUITES = [
  'frames',
  'render',
  'kit',
  'mesh',
  'tiles',
  'tile-collision',
  'paths',
  'cells',
  'flock',
  'ecs',
  'churn',
  'dodgeball',
  'allocation',
  'shapes',
  'collision',
  'physics',
  'history',
  'rooms',
  'rollback',
  'sweep',
  'devtools',
  'size',
];
/** A young generation large enough that nothing is collected while allocation is counted. */
const FLAGS = { allocation: ['--min-semi-space-size=256', '--max-semi-space-size=256'] };
const HEAD = '| Measure | Escapement | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |\n';
const DOC = 'docs/benchmarks.md';

function write(name, rows) {
  const text = readFileSync(DOC, 'utf8');
  const table = new RegExp(`(^## .*\`${name}\`\\n(?:(?!^## |^\\|).*\\n)*)(?:^\\|.*\\n)+`, 'm');
  if (!table.test(text)) throw new Error(`${DOC} has no table under a heading that ends in \`${name}\`.`);
  writeFileSync(
    DOC,
    text.replace(table, (_, before) => before + HEAD + rows),
  );
}

const given = process.argv.slice(2);
const named = given.filter((each) => each !== '--write');
const chosen = named.length > 0 ? named : SUITES;
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". Use any of: ${SUITES.join(', ')}.`);

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  process.stdout.write(`\n### ${name}\n\n${HEAD}`);
  const writes = given.includes('--write');
  const { status, stdout } = spawnSync(
    process.execPath,
    ['--expose-gc', ...(FLAGS[name] ?? []), `bench/suites/${name}.js`],
    { stdio: ['inherit', writes ? 'pipe' : 'inherit', 'inherit'], encoding: 'utf8' },
  );
  if (writes) process.stdout.write(stdout);
  if (status !== 0) process.exitCode = 1;
  else if (writes) write(name, stdout);
}
