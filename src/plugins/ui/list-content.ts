import { must, oneOrMore, TEXT } from '../rules.js';
import type { Rule } from '../rules.js';

/** A row of a list: its text, or that and a second text to go at the right. */
export type ListItem = string | number | readonly (string | number)[];

/** What a list holds. It never changes, so snapshots share it. */
export interface Content {
  readonly rows: readonly (readonly string[])[];
  /** At n, a hash of the first n rows. */
  readonly sums: Int32Array;
}

export const MAX_ITEMS = 100000;
export const ITEMS: Rule = [
  `a list of at most ${MAX_ITEMS}`,
  (value: unknown): boolean => Array.isArray(value) && value.length <= MAX_ITEMS,
];
const ITEM = oneOrMore(TEXT, 2);

const isText = (value: unknown, text: string): boolean =>
  value === text || (typeof value === 'number' && String(value) === text);

const isRow = (item: ListItem, row: readonly string[]): boolean =>
  item === row ||
  (Array.isArray(item)
    ? item.length === row.length && row.every((text, i) => isText(item[i], text))
    : row.length === 1 && isText(item, row[0]));

/** Checks and copies items. Those at the start that are as `before` cost only a comparison, so a list grows cheaply. */
export function toContent(call: string, items: readonly ListItem[], before?: Content): Content {
  const { length } = must(call, 'items', items, ITEMS);
  const rows = before ? [...before.rows] : [];
  let same = 0;
  while (same < length && same < rows.length && isRow(items[same], rows[same])) same++;
  rows.length = same;
  const sums = new Int32Array(length + 1);
  if (before) sums.set(before.sums.subarray(0, same + 1));
  for (let i = same; i < length; i++) {
    const row = Object.freeze([must(call, `items[${i}]`, items[i], ITEM)].flat().map(String));
    let sum = sums[i];
    for (const letter of `${row.join('\t')}\n`) sum = (Math.imul(sum, 31) + letter.charCodeAt(0)) | 0;
    rows.push(row);
    sums[i + 1] = sum;
  }
  return { rows: Object.freeze(rows), sums };
}
