import { refuse } from '../files/refuse.js';
import type { Files } from '../files/files.js';
import { MAX_TAGGED } from './model.js';
import type { FrameData, TagData, TagRange } from './model.js';
import { splitName } from './sequences.js';

export const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Checks Aseprite's tags against the `count` frames that there are. Without `files`, it gives no warnings. */
export function toTags(
  files: Files | undefined,
  url: string,
  ranges: readonly TagRange[],
  count: number,
): TagData[] {
  const tags = new Map<string, TagData>();
  let total = 0;
  for (const { from, to, ...tag } of ranges) {
    const place = `tag "${tag.name}"`;
    if (from > to || to >= count)
      refuse(
        url,
        place,
        `it runs from frame ${from} to ${to}, but the frames are 0 to ${count - 1}. Save all the frames, empty ones too.`,
      );
    if ((total += to - from + 1) > MAX_TAGGED)
      refuse(url, place, `the tags have more than ${MAX_TAGGED} frames together. Use fewer.`);
    if (tags.has(tag.name)) files?.warn(url, place, 'two tags have this name, and the first is played.');
    else tags.set(tag.name, { ...tag, frames: range(from, to) });
  }
  return [...tags.values()];
}

/** Makes the tag `walk` of the frames `walk_1.png`, `walk_2.png` and so on, for formats that have no tags. */
export function tagsByNumber(frames: readonly FrameData[]): TagData[] {
  const runs = new Map<string, [number: number, frame: number][]>();
  frames.forEach(({ name }, frame) => {
    const { stem: tag, number } = splitName(name.replace(/\.[a-z]{3,4}$/i, ''));
    if (number === undefined || tag === '') return;
    if (!runs.has(tag)) runs.set(tag, []);
    runs.get(tag)?.push([number, frame]);
  });
  return Array.from(runs, ([name, run]) => ({
    name,
    frames: run.sort(([a], [b]) => a - b).map(([, frame]) => frame),
    direction: 'forward',
    repeat: 0,
  }));
}
