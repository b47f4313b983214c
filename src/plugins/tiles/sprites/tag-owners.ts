// A sheet lists the tags of its sprites one sprite after another, and those of each by their first frames, the longer
// first. That order, and the number of frames that each sprite has, mostly leave one way to share them out.
import type { TagRange } from './model.js';
import { mentions } from './sequences.js';

/** Whether a tag cannot follow another in one sprite. */
const mustPart = (a: TagRange, b: TagRange): boolean => b.from < a.from || (b.from === a.from && b.to > a.to);

/** Whether it seldom does. */
const mayPart = (a: TagRange, b: TagRange): boolean => b.from <= a.from;

/** The sprite of each tag, given each sprite's number of frames and title; or nothing if they cannot all have one. */
export function ownersOf(
  tags: readonly TagRange[],
  lengths: readonly number[],
  titles: readonly string[],
): { sprite: number; isSure: boolean }[] | undefined {
  const areTitled = tags.every(({ name }) => titles.some((title) => name !== title && mentions(name, title)));
  const fits = ({ name, to }: TagRange, sprite: number): boolean =>
    to < lengths[sprite] && (!areTitled || mentions(name, titles[sprite]));

  /** Gives each tag the first sprite that it can have, or with a `step` of −1 the last. */
  function shareOut(step: 1 | -1, parts: typeof mustPart): number[] | undefined {
    const owners = tags.map(() => 0);
    let sprite = step > 0 ? 0 : lengths.length - 1;
    for (let i = step > 0 ? 0 : tags.length - 1; tags[i]; i += step) {
      const [a, b] = step > 0 ? [tags[i - 1], tags[i]] : [tags[i], tags[i + 1]];
      if (a && b && parts(a, b)) sprite += step;
      while (sprite in lengths && !fits(tags[i], sprite)) sprite += step;
      if (!(sprite in lengths)) return undefined;
      owners[i] = sprite;
    }
    return owners;
  }

  // With one sprite there is nothing to tell by the order.
  const parts = lengths.length === 1 ? () => false : mustPart;
  const [earliest, latest] = [shareOut(1, parts), shareOut(-1, parts)];
  if (!earliest || !latest) return undefined;
  const likely = shareOut(1, mayPart) ?? earliest;
  return likely.map((sprite, i) => ({ sprite, isSure: earliest[i] === latest[i] }));
}
