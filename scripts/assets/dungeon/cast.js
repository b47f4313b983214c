// The dungeon's sprites, as Aseprite exports them: a strip of frames, and JSON with their durations and tags.
import { png } from '../paint.js';
import { BAT, drawing, HERO, SAGE, SKELETON, SLIME, WRAITH } from './drawings.js';

/** Smaller than a tile, so that a figure gets round corners. */
const SIZE = 14;
const REACH = 28;

const figures = (...texts) => texts.map((text) => drawing(text, SIZE));
const walk = (body, leg) =>
  figures(
    ...['...x...x.... ...xx..xx...', '..xx....xx..', '....x.x..... ....xxxx....', '...xx..xx...'].map(
      (legs) => `${body} ${legs.replaceAll('x', leg)}`,
    ),
  );

/** A blade that has come `turn` of the way round, and its trail. */
const slash = (turn) => (x, y) => {
  const [across, down] = [x + 0.5 - REACH, y + 0.5 - REACH];
  const radius = Math.hypot(across, down);
  const behind = (turn - Math.atan2(down, across) / (2 * Math.PI) + 2) % 1;
  if (radius > REACH - 2 || radius < 8) return undefined;
  if (behind * radius < 0.45) return radius < 12 ? 0xf09a3a : 0xffffff;
  if (radius > 15 + behind * 18) return behind < 0.2 ? [0xfff4dc, 0.9] : [0x8ff0ff, 0.6];
};

/** `tags` has, by name, the milliseconds of each frame and then the frames. */
function sheet(name, size, tags) {
  const [frames, frameTags, painters] = [{}, [], []];
  for (const [tag, [duration, list]] of Object.entries(tags)) {
    frameTags.push({
      name: tag,
      from: painters.length,
      to: painters.length + list.length - 1,
      direction: 'forward',
    });
    for (const painter of list) {
      const box = { x: 0, y: 0, w: size, h: size };
      frames[`${name} ${painters.length}.aseprite`] = {
        frame: { ...box, x: painters.length * size },
        rotated: false,
        trimmed: false,
        spriteSourceSize: box,
        sourceSize: { w: size, h: size },
        duration,
      };
      painters.push(painter);
    }
  }
  const w = painters.length * size;
  const meta = { image: `${name}.png`, format: 'RGBA8888', size: { w, h: size }, scale: '1', frameTags };
  return {
    [`dungeon/${name}.png`]: () => png(w, size, (x, y) => painters[Math.floor(x / size)](x % size, y)),
    [`dungeon/${name}.json`]: () => `${JSON.stringify({ frames, meta }, null, 2)}\n`,
  };
}

export const cast = {
  ...sheet('cast', SIZE, {
    idle: [450, figures(`${HERO} ...m...m.... ...mm..mm...`, `${HERO} ...mm..mm...`)],
    walk: [100, walk(HERO, 'm')],
    sage: [600, figures(SAGE, SAGE.replace('cw', 'wc'))],
    slime: [260, figures(...SLIME)],
    bat: [110, figures(...BAT)],
    skeleton: [140, walk(SKELETON, 'w')],
    wraith: [220, figures(`${WRAITH} .PP.PPP.PPP. .P...P...P..`, `${WRAITH} .PPP.PPP.PP. ..P...P...P.`)],
  }),
  ...sheet('slash', REACH * 2, { spin: [35, [0, 1, 2, 3, 4, 5].map((i) => slash(i / 5))] }),
};
