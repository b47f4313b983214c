import { refuse } from '../files/files.js';
import type { Files } from '../files/files.js';
import type { Picture } from '../files/pictures.js';
import type { Sheets } from '../files/sheets.js';

export type SpriteData = object;
export type SpriteSource = object;

export async function readSprite(files: Files, url: string): Promise<SpriteData> {
  return refuse(url, '', await files.text(url));
}

export const packSprite = (sprite: SpriteData, sheets: Sheets): SpriteSource => ({ sprite, sheets });

/** An image file, or the first frame of an `.aseprite` file. */
export const readPicture = (files: Files, url: string, from: string, place: string): Promise<Picture> =>
  files.picture(url, from, place);
