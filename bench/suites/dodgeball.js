import { createGame } from '../../dist/index.js';
import { dodgeball, play } from '../dodgeball.js';
import { faster, time } from '../measure.js';

const game = createGame(dodgeball, { seed: 1 });
const minutes = Array.from({ length: 60 }, () => time(() => play(game, 3600)));
faster(
  'An hour of headless DodgeBall, played',
  minutes.reduce((a, b) => a + b),
  'real time',
  3_600_000,
  1000,
);
faster('Its first minute, before the code is optimised', minutes[0], 'real time', 60_000);
