import type { Files } from '../files/files.js';
import type { Picture } from '../files/pictures.js';
import { drawFrames } from './aseprite/draw.js';
import { isAseprite, parseAseprite } from './aseprite/parse.js';

/** An image file, or the first frame of an `.aseprite` file. */
export async function readPicture(files: Files, url: string, from: string, place: string): Promise<Picture> {
  const bytes = await files.bytes(url, from, place, true);
  if (!isAseprite(bytes)) return files.picture(url, from, place);
  return files.once('aseprite', url, async () => drawFrames(parseAseprite(files, url, bytes), 1)[0]);
}
