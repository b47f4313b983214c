// The JSON of TexturePacker, with its forms for PixiJS and Phaser, and Aseprite's, which adds durations and tags.
import { isObject, BOOLEAN, oneOf, whole } from '../../rules.js';
import type { Rule } from '../../rules.js';
import { nameOf, refuse } from '../files/refuse.js';
import type { Files } from '../files/files.js';
import { resolve } from '../files/paths.js';
import { MAX_SIDE } from '../files/pictures.js';
import type { Picture, Region } from '../files/pictures.js';
import { entriesAsWritten } from './entries.js';
import { Fields, LIST, STRING } from './fields.js';
import { matchTags } from './match-tags.js';
import { DEFAULT_DURATION, DIRECTIONS, MAX_FRAMES, MAX_TAGGED } from './model.js';
import type { FrameData, SpriteData, TagData, TagRange } from './model.js';
import { readPicture } from './picture.js';
import { tagsByNumber, toTags } from './tags.js';

const between = (low: number, high: number): Rule => [
  `a number from ${low} to ${high}`,
  (value) => typeof value === 'number' && value >= low && value <= high,
];
/** In milliseconds. A shorter frame would be lost in the rounding of a tag's time. */
const [MIN_DURATION, MAX_DURATION] = [1e-5, 0xffffffff];
const COUNT = whole(0, MAX_FRAMES);
const DURATION: Rule = [
  `0, or a number from ${MIN_DURATION} to ${MAX_DURATION}`,
  (value) => value === 0 || between(MIN_DURATION, MAX_DURATION)[1](value),
];
const SCALE = between(0.001, 1000);
const NAMES: Rule = ['a list of names', (value) => Array.isArray(value) && value.every(STRING[1])];
const PATH: Rule = ['the path of a file', (value) => typeof value === 'string' && value !== ''];
const PATHS: Rule = ['a list of paths', (value) => Array.isArray(value) && value.every(PATH[1])];

const isByAseprite = (meta: Fields): boolean => /aseprite|libresprite/i.test(meta.get('app', STRING, ''));

function regionOf(files: Files, entry: Fields, picture: Picture, byAseprite: boolean): Region {
  const box = entry.child('frame');
  const [x, y, width, height] = ['x', 'y', 'w', 'h'].map((key) => box.pixels(key));
  const turned = entry.get('rotated', BOOLEAN, false);
  if (x + (turned ? height : width) > picture.width || y + (turned ? width : height) > picture.height) {
    const problem = `it reaches outside ${nameOf(picture.url)}, which is ${picture.width} by ${picture.height} pixels. Export the sheet and its image together.`;
    if (x >= picture.width || y >= picture.height) entry.refuse(problem);
    files.warn(entry.url, entry.place, problem);
  }
  if (!entry.has('sourceSize') || !entry.has('spriteSourceSize'))
    return { picture, x, y, width: box.pixels('w', 1), height: box.pixels('h', 1), turned };
  const [size, kept] = [entry.child('sourceSize'), entry.child('spriteSourceSize')];
  // Aseprite counts its inner padding in `frame`, and nowhere else.
  const spare = byAseprite ? width - kept.pixels('w') : 0;
  const padding = spare > 0 && spare % 2 === 0 && spare === height - kept.pixels('h') ? spare / 2 : 0;
  const within = {
    x: kept.pixels('x', -MAX_SIDE) - padding,
    y: kept.pixels('y', -MAX_SIDE) - padding,
    width: size.pixels('w', 1),
    height: size.pixels('h', 1),
  };
  if (width - 2 * padding > within.width || height - 2 * padding > within.height)
    files.warn(entry.url, entry.place, 'it is larger than its sourceSize, and is cut to that.');
  return { picture, x, y, width, height, turned, within };
}

/** The frames on one image. `about` names the image, and `entries` are the frames by name, or a list of them. */
async function readPage(
  files: Files,
  about: Fields,
  entries: [string | null, unknown][],
): Promise<FrameData[]> {
  const { url } = about;
  const byAseprite = isByAseprite(about);
  // Aseprite names no image when the JSON is exported by itself.
  const path = about.get<string>('image', PATH, nameOf(url).replace(/(\.\w+)?$/, '.png'));
  // Old versions of Aseprite wrote where the image lay on the artist's disk.
  const meant = byAseprite && /^([a-z]:)?[/\\]/i.test(path) ? path.replace(/^.*[/\\]/, '') : path;
  if (entries.length > MAX_FRAMES) refuse(url, '', `it has more than ${MAX_FRAMES} frames. Split it up.`);
  const scale = about.number('scale', SCALE, 1);
  const picture = await readPicture(files, files.locate(url, path, meant), url, 'its image');
  const { w = picture.width, h = picture.height } = about.child('size').values;
  if (Number.isFinite(w) && Number.isFinite(h) && (w !== picture.width || h !== picture.height))
    files.warn(
      url,
      '',
      `it was made for an image of ${w} by ${h} pixels, but ${nameOf(picture.url)} is ${picture.width} by ${picture.height}. Export them together.`,
    );
  return entries.map(([key, value], i) => {
    const name = key ?? new Fields(url, `frame ${i}`, value).get('filename', STRING, String(i));
    const entry = new Fields(url, `frame "${name}"`, value);
    const pivotKey = ['pivot', 'anchor'].find((each) => entry.has(each));
    const pivot = pivotKey && entry.child(pivotKey);
    if (entry.has('triangles'))
      files.warn(url, '', 'frames are drawn as boxes, not polygons. Pack them with the algorithm MaxRects.');
    if (entry.has('borders') || entry.has('scale9Borders'))
      files.warn(url, '', 'nine-slice borders are not read. Give the sprite the option `slice`.');
    return {
      name,
      region: regionOf(files, entry, picture, byAseprite),
      duration: entry.number('duration', DURATION, 0) || DEFAULT_DURATION,
      scale,
      pivot: pivot ? [pivot.number('x'), pivot.number('y')] : null,
    };
  });
}

/** Waits for all, so that which error is thrown does not depend on which file came first. */
async function inOrder<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

async function readFile(files: Files, url: string, from = ''): Promise<[Fields, FrameData[]]> {
  const json = await files.json(url, from);
  if (!isObject(json) || !(json.frames ?? json.textures))
    refuse(url, '', 'it has no frames. Give an .aseprite file, or the JSON of Aseprite or TexturePacker.');
  const text = await files.text(url);
  if (text.includes('\ufffd'))
    files.warn(url, '', 'some letters of its names cannot be read. Save it as UTF-8.');
  const root = new Fields(url, '', json);
  const listed = (page: Fields): [string | null, unknown][] =>
    isObject(page.values.frames)
      ? Object.entries(page.values.frames)
      : page.get<unknown[]>('frames', LIST).map((value) => [null, value]);
  if (root.has('frames')) {
    const entries = isObject(json.frames) ? entriesAsWritten(text, 'frames') : listed(root);
    return [root, await readPage(files, root.child('meta'), entries)];
  }
  const pages = root.get<unknown[]>('textures', LIST).map(async (value, i) => {
    const page = new Fields(url, `texture ${i}`, value);
    return readPage(files, page, listed(page));
  });
  return [root, (await inOrder(pages)).flat()];
}

function rangesOf(meta: Fields): TagRange[] {
  return meta.get<unknown[]>('frameTags', LIST, []).map((value, i) => {
    const name = new Fields(meta.url, `tag ${i}`, value).get<string>('name', STRING);
    const tag = new Fields(meta.url, `tag "${name}"`, value);
    return {
      name,
      from: tag.number('from', COUNT),
      to: tag.number('to', COUNT),
      direction: tag.get<TagRange['direction']>('direction', oneOf(DIRECTIONS), 'forward'),
      repeat: tag.number('repeat', COUNT, 0),
    };
  });
}

function animationsOf(root: Fields, numbers: ReadonlyMap<string, number>): TagData[] {
  const animations = root.child('animations');
  let total = 0;
  return Object.keys(animations.values).map((name) => {
    const fail = (problem: string): never => refuse(root.url, `animation "${name}"`, problem);
    const names = animations.get<string[]>(name, NAMES);
    if (names.length === 0) fail('it has no frames. Give it some, or remove it.');
    if ((total += names.length) > MAX_TAGGED)
      fail(`the animations have more than ${MAX_TAGGED} frames together. Use fewer.`);
    const frames = names.map(
      (frame) => numbers.get(frame) ?? fail(`there is no frame "${frame}". Export the sheet again.`),
    );
    return { name, frames, direction: 'forward', repeat: 0 };
  });
}

export async function readAtlas(files: Files, url: string): Promise<SpriteData> {
  const first = await readFile(files, url);
  const meta = first[0].child('meta');
  // Each of PixiJS's packs lists all the others.
  const related = new Set(
    meta.get<string[]>('related_multi_packs', PATHS, []).map((at) => files.locate(url, at)),
  );
  if (related.size > 0) related.delete(resolve(url, nameOf(url)));
  const packs = [first, ...(await inOrder([...related].map((other) => readFile(files, other, url))))];
  const frames = packs.flatMap(([, each]) => each);
  if (frames.length === 0 || frames.length > MAX_FRAMES)
    refuse(url, '', `it has ${frames.length} frames, and must have from 1 to ${MAX_FRAMES}.`);
  const numbers = new Map(frames.map(({ name }, i) => [name, i] as const).reverse());
  const [ranges, { length }] = [rangesOf(meta), first[1]];
  const names = first[1].map(({ name }) => name);
  const matched = matchTags(names, ranges, isByAseprite(meta), (place, problem) =>
    files.warn(url, place, problem),
  );
  // The warnings of a count that the latest rules do not use would mislead.
  const counted =
    matched && ranges.some(({ to }) => to >= length)
      ? matched
      : toTags(matched ? undefined : files, url, ranges, length);
  const animations = packs.flatMap(([root]) => animationsOf(root, numbers));
  const tags = [...counted, ...animations];
  if (matched) return { frames, tags: [...matched, ...animations], countedTags: tags };
  return { frames, tags: tags.length > 0 ? tags : tagsByNumber(frames) };
}
