import type { Series } from '../series.js';

const ROWS_PER_PART = 4096;

/** An apostrophe keeps a spreadsheet from running a name as a formula. */
function cell(text: string): string {
  const safe = /^(\s*[=+\-@]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The pieces of a file with a row for each tick that has a value. Its byte-order mark tells a spreadsheet that it is UTF-8. */
export function toCsv(series: readonly Series[]): string[] {
  const names = series.map(({ name }) => name);
  let first = 'tick';
  while (names.includes(first)) first = `_${first}`;
  const parts = [`\uFEFF${[first, ...names].map(cell).join(',')}\r\n`];
  const columns = series.map((each) => ({ ticks: each.ticks(), values: each.values(), at: 0 }));
  const rows: string[] = [];
  for (;;) {
    let tick = Infinity;
    for (const { ticks, at } of columns) if (at < ticks.length) tick = Math.min(tick, ticks[at]);
    if (tick === Infinity) return [...parts, rows.join('')];
    const cells = columns.map((column) =>
      column.ticks[column.at] === tick ? column.values[column.at++] : '',
    );
    if (rows.push(`${tick},${cells.join(',')}\r\n`) === ROWS_PER_PART) parts.push(rows.splice(0).join(''));
  }
}
