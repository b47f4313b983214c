import { refuse } from '../files/files.js';
import type { Files } from '../files/files.js';
import type { MapData } from '../model.js';

export const isLdtk = (text: string): boolean => text.includes('"jsonVersion"');

export async function readLdtk(files: Files, url: string): Promise<MapData[]> {
  return refuse(url, '', await files.text(url));
}
