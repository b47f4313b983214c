export const formatMs = (ms: number): string => ms.toFixed(4);

/** Lines up rows of a name and some figures. */
export function formatTable(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((most, row) => Math.max(most, row[i].length), 0));
  return rows.map((row) =>
    row
      .map((cell, i) => (i === 0 ? cell.padEnd(widths[0]) : cell.padStart(Math.max(widths[i] + 2, 10))))
      .join('')
      .trimEnd(),
  );
}
