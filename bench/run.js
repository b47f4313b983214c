// Runs the suites named, or all, each in a process of its own, and prints Markdown tables.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';

const SUITES = [
  'ecs',
  'churn',
  'dodgeball',
  'allocation',
  'shapes',
  'mesh',
  'collision',
  'history',
  'render',
  'kit',
  'devtools',
  'size',
];
/** A young generation large enough that nothing is collected while allocation is counted. */
const FLAGS = { allocation: ['--min-semi-space-size=256', '--max-semi-space-size=256'] };

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". Use any of: ${SUITES.join(', ')}.`);

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  console.log(
    `\n### ${name}\n\n| Measure | Escapement | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |`,
  );
  const { status } = spawnSync(
    process.execPath,
    ['--expose-gc', ...(FLAGS[name] ?? []), `bench/suites/${name}.js`],
    { stdio: 'inherit' },
  );
  if (status !== 0) process.exitCode = 1;
}
