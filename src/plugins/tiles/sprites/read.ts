import { refuse } from '../files/refuse.js';
import type { Files } from '../files/files.js';
import { sizeOf } from '../files/pictures.js';
import { drawFrames } from './aseprite/draw.js';
import { isAseprite, parseAseprite } from './aseprite/parse.js';
import { readAtlas } from './atlas.js';
import type { SpriteData } from './model.js';
import { toTags } from './tags.js';

export { packSprite } from './pack.js';
export type { SpriteSource } from './pack.js';
export { readPicture } from './picture.js';

/** A file is known by its contents, since a build may rename it. */
export async function readSprite(files: Files, url: string): Promise<SpriteData> {
  const bytes = await files.bytes(url);
  if (!isAseprite(bytes)) {
    if (sizeOf(bytes)) refuse(url, '', 'it is an image. Name its JSON here, or put it in `assets.images`.');
    return readAtlas(files, url);
  }
  const file = parseAseprite(files, url, bytes);
  const { width, height } = file;
  return {
    tags: toTags(files, url, file.tags, file.frames.length),
    frames: drawFrames(file, file.frames.length).map((picture, i) => ({
      name: String(i),
      region: { picture, x: 0, y: 0, width, height },
      duration: file.frames[i].duration,
      scale: 1,
      pivot: null,
    })),
  };
}
