import type { Frame, Sheets } from '../files/sheets.js';
import type { FrameData, SpriteData } from './model.js';
import { range } from './tags.js';
import { Timeline } from './timeline.js';

/** A frame on its sheet. Its size is in the world's units. */
export interface PackedFrame extends Frame, Pick<FrameData, 'name' | 'pivot'> {}

/** A sprite that is ready to be added to any game. */
export interface SpriteSource {
  readonly frames: readonly PackedFrame[];
  /** The last, whose name is empty, has all the frames. */
  readonly tags: readonly Timeline[];
  /** Indices by name. Of two with one name, the first counts. */
  readonly frameNumbers: ReadonlyMap<string, number>;
  readonly tagNumbers: ReadonlyMap<string, number>;
  /** The same sprite with its `countedTags`, if it has those. */
  readonly counted?: SpriteSource;
}

const byName = (all: readonly { readonly name: string }[]): Map<string, number> =>
  all.reduce((map, { name }, i) => (map.has(name) ? map : map.set(name, i)), new Map<string, number>());

export function packSprite(sprite: SpriteData, sheets: Sheets): SpriteSource {
  const frames = sheets.addInOrder(sprite.frames.map(({ region }) => region)).map((frame, i) => {
    const { name, pivot, scale } = sprite.frames[i];
    return { ...frame, name, pivot, width: frame.width / scale, height: frame.height / scale };
  });
  const all = { name: '', frames: range(0, frames.length - 1), direction: 'forward', repeat: 0 } as const;
  const frameNumbers = byName(frames);
  const withTags = (given: SpriteData['tags']): SpriteSource => {
    const tags = [...given, all].map((tag) => new Timeline(tag, sprite.frames));
    return { frames, tags, frameNumbers, tagNumbers: byName(tags) };
  };
  return { ...withTags(sprite.tags), counted: sprite.countedTags && withTags(sprite.countedTags) };
}
