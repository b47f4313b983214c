// A tag's `from` and `to` count the frames of its own sprite. They are indices into the sheet only if that holds one
// whole sprite, and not if it holds several, is split by layers or tags, or leaves out empty frames.
import { MAX_TAGGED } from './model.js';
import type { TagData, TagRange } from './model.js';
import { lastOf, mentions, sequencesOf, spritesOf } from './sequences.js';
import type { Sequence } from './sequences.js';
import { ownersOf } from './tag-owners.js';
import { range } from './tags.js';

type Warn = (place: string, problem: string) => void;

/** The frames that a tag has in one sprite or layer, which `stem` names. */
interface Match {
  readonly tag: TagRange;
  readonly stem: string;
  readonly frames: readonly number[];
}

/** The most tags times frames that are compared. */
const MAX_PAIRS = 1 << 22;
const UNTOLD =
  "it seems to hold several sprites, but its tags cannot be matched to them, so they count from the sheet's first frame. Export each sprite to a sheet of its own.";

/** `base` is the number in the name of a sprite's first frame. */
function within(tag: TagRange, { stem, start, numbers }: Sequence, base: number): Match {
  const frames: number[] = [];
  numbers.forEach(
    (number, i) => number - base >= tag.from && number - base <= tag.to && frames.push(start + i),
  );
  return { tag, stem, frames };
}

/** For a sheet whose numbers rise throughout. One that is skipped is a frame that was left out for being empty. */
function inOneSprite(
  numbers: number[],
  tags: readonly TagRange[],
  isUsual: boolean,
  warn: Warn,
): Match[] | undefined {
  const whole = { stem: '', start: 0, numbers };
  const end = tags.reduce((most, { to }) => Math.max(most, to), 0);
  // Names may count from 1, which looks the same as a first frame that is left out, unless a tag reaches the end.
  const base = numbers[0] === 1 && end < lastOf(whole) ? 1 : 0;
  const isWhole = lastOf(whole) - base === numbers.length - 1;
  if (isWhole && base === 1 && isUsual && !tags.some(({ from }) => from === 0))
    warn(
      '',
      'its names count from 1, so its tags are off if the first frame is left out. Export the empty frames too.',
    );
  if (isWhole) return undefined;
  const matches = tags.map((tag) => within(tag, whole, base));
  const isLost = matches.some(({ frames }) => frames.length === 0) && end < numbers.length;
  const outcome = isLost ? 'may play the wrong ones' : "go by the numbers in the frames' names";
  warn('', `it seems to leave out frames, so its tags ${outcome}. Export the empty frames too.`);
  return isLost ? undefined : matches;
}

/** For a sheet in which each tag is named by sequences of its own, as in one that is split by tags. */
function byName(sequences: readonly Sequence[], tags: readonly TagRange[]): Match[] | undefined {
  const names = [...new Set(tags.map(({ name }) => name))].sort((a, b) => b.length - a.length);
  // The longest, since the frames of `walk_left` mention `walk` too.
  const named = sequences.map(
    ({ stem }) =>
      names.find((name) => stem.endsWith(` #${name}`)) ?? names.find((name) => mentions(stem, name)),
  );
  const matches: Match[] = [];
  const taken = new Set<number>();
  for (const tag of tags) {
    const [ending, span] = [` #${tag.name}`, tag.to - tag.from];
    // A sequence is shorter than its tag if empty frames are left out, but also if another tag lies inside this one.
    const isOuter = tags.some(({ from, to }) => from >= tag.from && to <= tag.to && to - from < span);
    const own = sequences.filter(
      ({ stem, numbers }, i) =>
        named[i] === tag.name && (numbers.length === span + 1 || (!isOuter && stem.endsWith(ending))),
    );
    if (own.length === 0) return undefined;
    const free = own.flatMap((each) =>
      taken.has(each.start) ? [] : { ...each, stem: each.stem.replace(ending, '') },
    );
    // Where sprites share a tag's name, each of those tags takes the layers of the next sprite.
    for (const { stem, start, numbers } of spritesOf(free)[0] ?? []) {
      taken.add(start);
      matches.push({ tag, stem, frames: range(start, start + numbers.length - 1) });
    }
  }
  return matches;
}

/** For a sheet of several sprites or layers, each of which counts its frames anew. */
function bySprite(
  sequences: readonly Sequence[],
  tags: readonly TagRange[],
  warn: Warn,
): Match[] | undefined {
  const base = sequences.every(({ numbers }) => numbers[0] === 1) ? 1 : 0;
  const sprites = spritesOf(sequences);
  const lengths = sprites.map((layers) =>
    layers.reduce((most, each) => Math.max(most, lastOf(each) + 1 - base), 0),
  );
  const owners = ownersOf(
    tags,
    lengths,
    sprites.map(([{ stem }]) => stem),
  );
  return owners?.flatMap(({ sprite, isSure }, i) => {
    if (!isSure)
      warn(
        `tag "${tags[i].name}"`,
        `the sheet does not say which of its sprites this belongs to, and "${sprites[sprite][0].stem}" is assumed. Export with the tag format {title}/{tag}, or each sprite to a sheet of its own.`,
      );
    return sprites[sprite].map((layer) => within(tags[i], layer, base));
  });
}

/** A name that several sprites or layers have stands for the first, and each is also `stem/name`. */
function toNamedTags(matches: readonly Match[], warn: Warn): TagData[] {
  const shared = new Map<string, Match[]>();
  for (const match of matches)
    if (match.frames.length > 0 && !shared.get(match.tag.name)?.push(match))
      shared.set(match.tag.name, [match]);
  for (const { tag } of matches)
    if (!shared.has(tag.name))
      warn(`tag "${tag.name}"`, 'the sheet has none of its frames, so it is left out.');
  return [...shared].flatMap(([name, all]) => {
    const names = all.map(({ stem }) => `${stem}/${name}`);
    const [first, ...each] = [all[0], ...all].map(({ tag: { direction, repeat }, frames }, i) => ({
      name: i === 0 ? name : names[i - 1],
      frames,
      direction,
      repeat,
    }));
    if (all.length === 1) return first;
    const isAmbiguous = new Set(names).size === 1;
    const choice = isAmbiguous
      ? ''
      : ` Choose one with ${[...new Set(names)]
          .slice(0, 8)
          .map((one) => `"${one}"`)
          .join(' or ')}.`;
    warn(`tag "${name}"`, `${all.length} tags have this name, and the first is played.${choice}`);
    return isAmbiguous ? first : [first, ...each];
  });
}

/** The tags of a sheet whose frames have these names, or nothing if they count from its first frame. */
export function matchTags(
  names: readonly string[],
  tags: readonly TagRange[],
  byAseprite: boolean,
  warn: Warn,
): TagData[] | undefined {
  if (tags.length === 0 || names.length === 0 || tags.some(({ from, to }) => from > to)) return undefined;
  const sequences = sequencesOf(names);
  const numbers = sequences.flatMap((each) => each.numbers);
  const isOneSprite =
    !(sequences.length === 1 && sequences[0].stem.endsWith(` #${tags[0].name}`)) &&
    numbers.every((number, i) => i === 0 || number > numbers[i - 1]);
  // Other tools' names may have any numbers, or none.
  const isUsual = names.every((name) => /\.ase(prite)?$/i.test(name));
  const isCounted = isUsual || sequences.every((each) => each.numbers[0] <= 1);
  let matches: Match[] | undefined;
  if (tags.length * Math.max(names.length, tags.length) <= MAX_PAIRS) {
    if (isOneSprite) matches = byAseprite || isUsual ? inOneSprite(numbers, tags, isUsual, warn) : undefined;
    else matches = byName(sequences, tags) ?? (isCounted ? bySprite(sequences, tags, warn) : undefined);
  }
  if (matches && matches.reduce((sum, { frames }) => sum + frames.length, 0) <= MAX_TAGGED)
    return toNamedTags(matches, warn);
  // One sprite's tags are listed by their first frames, and names that hold its tags' begin anew just where those do.
  const restarts = tags.some(({ from }, i) => i > 0 && from < tags[i - 1].from);
  const isAligned = !restarts && tags.some(({ from }) => from === sequences.at(-1)?.start);
  if (!isOneSprite && isCounted && (isUsual || byAseprite) && !isAligned && sequences.length < names.length)
    warn('', UNTOLD);
  return undefined;
}
