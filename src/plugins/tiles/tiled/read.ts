import { refuse } from '../files/files.js';
import type { Files } from '../files/files.js';
import type { MapData } from '../model.js';

export async function readTiled(files: Files, url: string): Promise<MapData> {
  return refuse(url, '', await files.text(url));
}
