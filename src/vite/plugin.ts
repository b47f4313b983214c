import type { Plugin } from 'vite';
import { buildMaps } from './build.js';
import { provideRapier } from './rapier.js';
import { serveRooms } from './rooms.js';
import { serveMaps } from './serve.js';
import { urlsAsImports } from './urls.js';

/** The vite plugin, with which maps and sprites may lie beside the source, and keep the files that they refer to. It also checks that a game with physics has Rapier, and runs rooms for online games in the dev server. */
export function escapement(): Plugin[] {
  return [urlsAsImports(), serveMaps(), buildMaps(), provideRapier(), serveRooms()];
}
