// Paints the games' images, pixel by pixel.
import { png, scatter, within } from './paint.js';

/** A wind-up robot. `bob` lowers its body, `legs` are the x and length of each, and `key` is half the height of its key. */
const robot = (bob, legs, key) => (x, row) => {
  const y = row - bob;
  if (within(x, y, 8, 5, 1, 2) || within(x, y, 11, 5, 1, 2)) return 0x7ff0ff;
  if (within(x, y, 7, 4, 6, 4)) return 0x1b2140;
  if (within(x, y, 4, 3, 10, 6) || within(x, y, 5, 2, 8, 1)) return y === 2 ? 0xffe29a : 0xf5b942;
  if (within(x, y, 8, 0, 1, 2)) return y === 0 ? 0xff6b6b : 0xb9c2d8;
  if (within(x, y, 5, 9, 7, 4)) return within(x, y, 8, 10, 2, 2) ? 0xff6b6b : 0xd9902f;
  if (within(x, y, 3, 10, 2, 1) || within(x, y, 1, 10 - key, 2, 1 + key * 2)) return 0xe8ecf4;
  if (legs.some(([left, length]) => within(x, row, left, 13, 2, length))) return 0xb9c2d8;
};

const coin = (half) => (x, y) => {
  const distance = Math.hypot((x - 7.5) / half, (y - 7.5) / 5.5);
  if (distance <= 1) return distance > 0.72 ? 0xd9902f : x < 7.5 && y < 8 ? 0xfff0b8 : 0xf5c542;
};

const flag = (phase) => (x, y) => {
  if (x === 3 || x === 4) return y === 0 ? 0xf5b942 : x === 3 ? 0xe8ecf4 : 0xb9c2d8;
  if (within(x, y - Math.round(Math.sin(x / 1.6 + phase) * 0.7), 5, 2, 9, 6)) return 0xff6b6b;
};

const earth = (x, y) =>
  scatter(x >> 1, y >> 1) > 0.86 ? 0x6b4a5e : scatter(y >> 1, x >> 1) > 0.88 ? 0x43304a : 0x553b54;

/** Grass that lies `depth` below the surface, and the earth under it. */
function turf(x, y, depth) {
  const ragged = Math.floor(scatter(x >> 1, 0) * 3);
  if (depth <= 0) return depth === 0 ? 0x9bf0c0 : undefined;
  return depth < 3 + ragged ? 0x4fd6a0 : depth < Math.min(6, 4 + ragged) ? 0x2f9c7c : earth(x, y);
}

const CELLS = {
  0: robot(
    0,
    [
      [6, 3],
      [9, 3],
    ],
    2,
  ),
  1: robot(
    1,
    [
      [6, 3],
      [9, 3],
    ],
    1,
  ),
  2: robot(
    0,
    [
      [4, 2],
      [10, 3],
    ],
    2,
  ),
  3: robot(
    1,
    [
      [6, 3],
      [9, 2],
    ],
    1,
  ),
  4: robot(
    0,
    [
      [5, 3],
      [11, 2],
    ],
    0,
  ),
  5: robot(
    1,
    [
      [7, 2],
      [8, 3],
    ],
    1,
  ),
  6: robot(
    0,
    [
      [4, 2],
      [11, 1],
    ],
    2,
  ),
  8: coin(5.5),
  9: coin(3.8),
  10: coin(1.4),
  11: coin(3.8),
  12: flag(0),
  13: flag(Math.PI),
  16: (x, y) => turf(x, y, y),
  17: earth,
  18: (x, y) =>
    y > 5
      ? undefined
      : y === 0
        ? 0xe8ecf4
        : y === 5
          ? 0x66739a
          : y === 2 && x % 8 === 3
            ? 0x43506f
            : 0xa3afcc,
  19: (x, y) => (y >= 8 + Math.abs((x % 8) - 3.5) * 2 - 1 ? (x % 8 < 4 ? 0xe8ecf4 : 0xa3afcc) : undefined),
  20: (x, y) => turf(x, y, x + y - 15),
  21: (x, y) => turf(x, y, x + y + 1),
  22: (x, y) =>
    y > 4 || (y > 1 && x % 8 === 7) ? undefined : [0xf0c080, 0xc98a4b, 0xc98a4b, 0xa86a3a, 0x6e4228][y],
};

const SKY = [0x1b2140, 0x222a52, 0x2c3363, 0x3b3d75, 0x524887, 0x715493, 0x99629a, 0xc4759a, 0xe8939a];

function sky(x, y) {
  if (Math.hypot(x - 310, y - 44) < 13 && Math.hypot(x - 304, y - 40) > 11) return 0xfff4dc;
  if (y < 90 && scatter(x, y) > 0.9975) return 0xcfd8ff;
  return SKY[Math.min(Math.floor((y + ((x + y) % 2) * 3) / 21), SKY.length - 1)];
}

function hills(x, y) {
  const turn = (x / 384) * 2 * Math.PI;
  if (y > 168 + 12 * Math.sin(turn * 3 + 1) + 5 * Math.sin(turn * 7)) return 0x2b2a55;
  if (y > 140 + 20 * Math.sin(turn * 2) + 8 * Math.sin(turn * 5 + 2)) return 0x453c73;
}

function gear(x, y) {
  const radius = Math.hypot(x - 95.5, y - 95.5);
  const angle = Math.atan2(y - 95.5, x - 95.5);
  const rim = 83 + Math.max(-10, Math.min(22 * Math.cos(angle * 12), 10));
  const window = Math.min(radius - 30, 56 - radius, Math.abs(Math.sin(angle * 2.5)) * radius * 0.4 - 6);
  const alpha = Math.max(0, Math.min(rim - radius, radius - 10, -window, 0.5) + 0.5);
  return [radius > 64 || radius < 22 ? 0xf5b942 : 0xd9902f, alpha];
}

export const pictures = {
  'platformer/sheet.png': () => png(128, 48, (x, y) => CELLS[(y >> 4) * 8 + (x >> 4)]?.(x % 16, y % 16)),
  'platformer/sky.png': () => png(384, 224, sky),
  'platformer/hills.png': () => png(384, 224, hills),
  'shapes/gear.png': () => png(192, 192, gear),
  'shapes/weave.png': () =>
    png(32, 32, (x, y) =>
      ((x >> 4) + (y >> 4)) % 2 ? (x % 8 < 6 ? 0x5aa9ff : 0x27406b) : y % 8 < 6 ? 0xa78bfa : 0x3c3470,
    ),
};
