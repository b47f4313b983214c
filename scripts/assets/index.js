// Writes every image and sound in games/. They are committed, so run this only after changing a generator.
import { writeFileSync } from 'node:fs';
import { pictures } from './pictures.js';
import { sounds } from './sounds.js';

for (const [path, make] of Object.entries({ ...pictures, ...sounds })) {
  writeFileSync(new URL(`../../games/${path}`, import.meta.url), make());
}
