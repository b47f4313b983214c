import type { Plugin } from 'vite';
import { buildMaps } from './build.js';
import { serveMaps } from './serve.js';
import { urlsAsImports } from './urls.js';

/** The vite plugin, with which maps and sprites may lie beside the source, and keep the files that they refer to. */
export function escapement(): Plugin[] {
  return [urlsAsImports(), serveMaps(), buildMaps()];
}
