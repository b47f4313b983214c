// The page that --plot writes. It has no script, and its policy forbids it the network.
import type { Section } from './charts.js';
import { textOf } from './csv.js';
import type { Identity } from './journal.js';
import { counted, errorLines, tableOf } from './summary.js';
import type { Summary } from './summary.js';
import { drawChart, escaped } from './svg.js';

/** How a report is told from a file that must not be replaced. */
export const REPORT_OPENING = '<!doctype html>\n<!-- A report of escapement sweep -->\n';

const MAX_ROWS = 2000;
const MAX_LISTED = 12;
const COLORS = ['#2f7fd6', '#e0702a', '#1fa37c', '#c9508f', '#8a6be0', '#b8960c', '#2ab0c8', '#8a8f9c'];

const STYLE = `
:root { color-scheme: light dark; --page: #f5f4f0; --card: #fff; --ink: #1b2130; --muted: #626a7c; --rule: #e3e2dc; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #0b0e17; --card: #141927; --ink: #e6e9f2; --muted: #98a1b8; --rule: #272e42; }
}
body { max-width: 72rem; margin: 0 auto; padding: 2.5rem 1.25rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 2.4rem; line-height: 1.15; letter-spacing: -0.02em; }
h2 { margin: 2.5rem 0 0.25rem; font-size: 1.25rem; }
p { margin: 0.25rem 0; color: var(--muted); }
dl { display: flex; flex-wrap: wrap; gap: 0.75rem 2.5rem; margin: 1.25rem 0 0; padding: 1rem 0; border-block: 1px solid var(--rule); }
dt { color: var(--muted); font-size: 0.85rem; }
dd { margin: 0; font-weight: 600; }
.legend { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; margin: 0.5rem 0; padding: 0; list-style: none; }
.legend li::before { content: ''; display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.4em; border-radius: 50%; background: var(--c); print-color-adjust: exact; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(21rem, 100%), 1fr)); gap: 1rem; }
figure, .table, .errors { margin: 0.5rem 0 0; padding: 1rem; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
figure { max-width: 44rem; break-inside: avoid; }
figcaption { margin-bottom: 0.25rem; font-weight: 600; }
svg { display: block; }
text { fill: var(--muted); font-size: 14px; }
footer { margin-top: 1.5rem; font-size: 0.85rem; }
.name { fill: var(--ink); }
.grid { stroke: var(--rule); }
.axis { stroke: var(--muted); }
.line { fill: var(--c); stroke: var(--c); stroke-width: 2; stroke-linejoin: round; }
polygon { stroke: none; opacity: 0.15; pointer-events: none; }
polyline { fill: none; }
circle { stroke: var(--card); stroke-width: 1; }
.table { overflow-x: auto; padding-block: 0.5rem; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 0.35rem 0.75rem; text-align: right; white-space: pre; }
td { border-top: 1px solid var(--rule); }
.errors { border-left: 4px solid #d6453d; list-style: none; white-space: pre-wrap; }
${COLORS.map((color, i) => `.c${i} { --c: ${color}; }`).join('\n')}
`;

const tags = (tag: string, texts: readonly string[]): string =>
  texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('');

function listed(values: readonly unknown[]): string {
  if (values.length <= MAX_LISTED) return values.map(textOf).join(', ');
  return `${values.slice(0, 3).map(textOf).join(', ')} … ${textOf(values.at(-1))} (${values.length} values)`;
}

function factsOf({ params, seed, seeds, ticks, shard }: Identity): string {
  const facts = [
    ...params.map(({ name, values }) => [name, listed(values)]),
    ['Seeds', seeds > 1 ? `${seed} to ${seed + seeds - 1}` : String(seed)],
    ['Ticks', String(ticks)],
    ...(shard[1] > 1 ? [['Shard', shard.join(' of ')]] : []),
  ];
  return `<dl>${facts.map(([name, value]) => `<div>${tags('dt', [name])}${tags('dd', [value])}</div>`).join('')}</dl>`;
}

function sectionOf({ heading, notes, charts }: Section): string {
  const legend = charts[0].lines.flatMap(({ label }, i) =>
    label ? `<li class="c${i}">${escaped(label)}</li>` : [],
  );
  const figures = charts.map(
    (chart) => `<figure>${tags('figcaption', [chart.title])}${drawChart(chart)}</figure>`,
  );
  return `<section>${tags('h2', [heading])}${tags('p', notes)}<ul class="legend">${legend.join('')}</ul>
<div class="charts">${figures.join('\n')}</div></section>`;
}

export function formatReport(identity: Identity, summary: Summary, sections: readonly Section[]): string {
  const { game, engine, code } = identity;
  const { runs, failed, combinations } = summary;
  const [head, ...rows] = tableOf(identity, summary);
  const errors = `<h2>${counted(failed, 'run')} failed</h2><p>They count towards no mean.</p>
<ul class="errors">${tags('li', errorLines(summary))}</ul>`;
  return `${REPORT_OPENING}<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tags('title', [`A sweep of ${game}`])}
<style>${STYLE}</style>
<header>${tags('h1', [game])}
<p>${counted(runs, 'run')} of ${counted(combinations.size, 'combination')}. Each point is a mean over the seeds, and its band or bar is one standard deviation either side.</p>
${factsOf(identity)}</header>
<main>
${failed ? errors : ''}
${sections.map(sectionOf).join('\n')}
<h2>Means and standard deviations</h2>
${rows.length > MAX_ROWS ? `<p>These are the first ${MAX_ROWS} of ${rows.length} combinations.</p>` : ''}
<div class="table"><table><thead><tr>${tags('th', head)}</tr></thead><tbody>
${rows
  .slice(0, MAX_ROWS)
  .map((row) => `<tr>${tags('td', row)}</tr>`)
  .join('\n')}
</tbody></table></div>
</main>
<footer>${tags('p', [`Escapement ${engine}; the game's code is ${code.slice(0, 12)}.`])}</footer>
</html>
`;
}
