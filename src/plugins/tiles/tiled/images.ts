import type { Files } from '../files/files.js';
import { MAX_SIDE, sizeOf } from '../files/pictures.js';
import type { Picture } from '../files/pictures.js';
import { readPicture } from '../sprites/read.js';
import type { Item } from './item.js';
import { urlOf } from './open.js';
import { fromBase64 } from './base64.js';

function embedded(owner: Item, base64: string): Picture {
  const bytes = fromBase64(base64, owner);
  const [width, height] =
    sizeOf(bytes) ?? owner.refuse('the image that it holds is damaged or cut short. Embed it again.');
  if (!(Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE))
    owner.refuse(`its image is ${width} by ${height} pixels, and each side must be from 1 to ${MAX_SIDE}.`);
  return { url: owner.url, width, height, bytes };
}

/** The image of a tile set, a tile or a layer, if it has one. */
export async function pictureOf(files: Files, owner: Item): Promise<Picture | undefined> {
  const source = owner.text('image');
  if (source === '') return undefined;
  const header = /^data:[^,]*;base64,/i.exec(source)?.[0];
  const picture = header
    ? embedded(owner, source.slice(header.length))
    : await readPicture(files, urlOf(files, owner, 'image'), owner.url, owner.place);
  const clear = owner.color('transparentcolor');
  return clear ? { ...picture, transparent: parseInt(clear.slice(1, 7), 16) } : picture;
}
