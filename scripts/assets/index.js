// Writes every image, sound and map in games/. They are committed, so run this only after changing a generator.
import { writeFileSync } from 'node:fs';
import { cast } from './dungeon/cast.js';
import { level } from './dungeon/level.js';
import { tileSets } from './dungeon/tile-sets.js';
import { pictures } from './pictures.js';
import { sounds } from './sounds.js';

for (const [path, make] of Object.entries({ ...pictures, ...sounds, ...cast, ...tileSets, ...level })) {
  writeFileSync(new URL(`../../games/${path}`, import.meta.url), make());
}
