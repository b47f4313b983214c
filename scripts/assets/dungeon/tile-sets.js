// The dungeon's tile sets: their images, and the files in which Tiled describes them.
import { png, scatter, within } from '../paint.js';
import { drawing, FURNITURE } from './drawings.js';
import { element, file, properties } from './xml.js';

export const TILE = 16;
const COLUMNS = 12;
const GLOW = 96;
const DARK = 0x140f22;

/** The eight neighbours of a cell, clockwise from above. Each is a bit of a roof's mask. */
export const AROUND = [
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];
/** Clears the corners that lie beside an open side, since they change nothing. That leaves 47 masks. */
export const simplest = (mask) => mask & ~(((mask & 0x55) << 1) | ((mask & 0x55) >> 1) | ((mask & 1) << 7));

/** The top of a wall, with a rim towards each open neighbour. */
const roof = (mask) => (x, y) => {
  const gap = (side, at) => (side === 0 ? 0 : side < 0 ? at : TILE - 1 - at);
  const depth = Math.min(
    ...AROUND.map(([across, down], i) => (mask & (1 << i) ? Math.max(gap(across, x), gap(down, y)) : TILE)),
  );
  const joint = x % 8 === 4 || y % 8 === 4;
  return (
    [0x241d3a, 0x9088b4, joint ? 0x574f7c : 0x726a98, joint ? 0x574f7c : 0x726a98, 0x2e2749][depth] ?? DARK
  );
};

const bricks = (seed) => (x, y) => {
  const [row, along] = [Math.floor(y / 5), x + (Math.floor(y / 5) % 2) * 4];
  if (y % 5 === 4 || y === 15 || along % 8 === 7) return 0x2a2140;
  if (seed === 1 && y > 5 && scatter(x >> 1, y) > 1.35 - y / 16) return 0x41725f;
  const shades = [0x6a5784, 0x5c4a77, 0x4f3f69, 0x43355c];
  return shades[
    Math.min(row + (y % 5 === 0 ? 0 : 1) - (scatter(along >> 3, row + seed * 3) > 0.7 && y % 5 ? 1 : 0), 3)
  ];
};

const flagstone = (seed) => (x, y) => {
  const size = seed === 1 ? 8 : TILE;
  if (x % size === size - 1 || y % size === size - 1) return 0x2c2c45;
  if (seed === 2 && y > 2 && y < 13 && x === 3 + (y >> 1) + (y % 3 === 0 ? 1 : 0)) return 0x2c2c45;
  if (seed === 3 && scatter(x >> 1, y >> 1) > 0.3 + Math.hypot(x - 11, y - 11) / 12) return 0x3a5a58;
  if (x % size === 0 || y % size === 0) return 0x434563;
  return scatter(x + seed * 16, y) > 0.95 ? 0x34354f : 0x3a3c58;
};

const carpet = (flip) => (column, y) => {
  const x = flip ? TILE - 1 - column : column;
  if (x < 2) return flagstone(0)(column, y);
  if (x === 3) return 0xc98a4b;
  return Math.abs(x - 15.5) + Math.abs(y - 7.5) === 5 ? 0xa8434f : x === 2 ? 0x561f3c : 0x772a45;
};

const water = (phase, bank) => (x, y) => {
  if (bank && y < 5) return y === 4 ? 0x5fb4cf : y === 0 ? 0x574f7c : x % 8 === 3 ? 0x1f1c36 : 0x2e2749;
  const ripple = (left, top) => y === top && (x - left + TILE) % TILE < [2, 4, 5, 3][(phase + top) % 4];
  return ripple(2 + (phase >> 1), 7) || ripple(10 - (phase >> 1), 13) ? 0x4a94bd : 0x235182;
};

function spikes(x, y) {
  const [across, down] = [(x % 8) - 3, y % 8];
  if (down < 6 && Math.abs(across) <= down >> 1)
    return down < 2 ? 0xf0555c : across > 0 ? 0x7d86a8 : 0xdfe4f0;
  return down > 4 && down < 7 && Math.abs(across) < 4 ? DARK : 0x2c2c45;
}

const torch = (phase) => (x, y) => {
  const lean = ([0, 1, 0, -1][phase] * (8 - y)) / 7;
  const heat = Math.hypot((x - 7.5 - lean) / (1 + y / 4), (y - 5.5) / (phase % 2 ? 4.5 : 5.5));
  if (y < 9 && heat < 1) return heat < 0.4 ? 0xfff4dc : heat < 0.7 ? 0xffdd6b : 0xf0803a;
  if (within(x, y, 5, 9, 6, 2)) return y === 9 ? 0xb9c2d8 : DARK;
  return within(x, y, 7, 11, 2, 3) ? 0xa86a3a : bricks(0)(x, y);
};

function banner(x, y) {
  if (within(x, y, 2, 1, 12, 1)) return 0xc98a4b;
  if (!within(x, y, 4, 2, 8, 13 - Math.abs(x - 7.5))) return bricks(0)(x, y);
  return Math.abs(x - 7.5) + Math.abs(y - 6.5) < 3 ? 0xffdd6b : x === 4 || x === 11 ? 0x772a45 : 0xa52f4c;
}

function gate(x, y) {
  const arch = Math.hypot(x - 15.5, Math.max(15 - y, 0));
  if (arch > 15.6) return bricks(0)(x % TILE, y % TILE);
  if (arch > 13) return (x + y * 2) % 9 === 0 ? 0x574f7c : 0x9088b4;
  if (within(x, y, 15, 19, 2, 4) || arch > 12 || y === 31) return DARK;
  if (within(x, y, 12, 17, 8, 8)) return y === 24 || x === 19 ? 0xf09a3a : 0xffdd6b;
  if (y % 14 === 12 || y % 14 === 13) return x % 4 === 1 ? 0xb9c2d8 : 0x515577;
  return x % 4 === 3 ? 0x4f2e22 : x % 4 === 0 ? 0xa86a3a : 0x8a5430;
}

const PHASES = [0, 1, 2, 3];
const SOLID = { solid: true };
/** A wall's face stops a figure a little above its foot, so that the figure's head is seen against it. */
const FACE = { class: 'Wall', properties: SOLID, height: 11 };
const animated = (name, paint, duration, rest) =>
  PHASES.map((i) => ({
    name: i ? `${name} ${i}` : name,
    paint: paint(i),
    ...rest,
    ...(i === 0 && { duration }),
  }));
const drawn = (name, rest) => ({ name, paint: drawing(FURNITURE[name]), ...rest });

const TILES = [
  ...PHASES.map((i) => ({ name: `floor ${i}`, paint: flagstone(i) })),
  { name: 'carpet left', paint: carpet(false) },
  { name: 'carpet right', paint: carpet(true) },
  { name: 'spikes', paint: spikes, class: 'Spikes' },
  { name: 'shadow', paint: (x, y) => (y < 5 ? [DARK, y < 3 ? 0.45 : 0.2] : undefined) },
  ...[0, 1, 2].map((i) => ({ name: `bricks ${i}`, paint: bricks(i), ...FACE })),
  { name: 'banner', paint: banner, ...FACE },
  ...animated('torch', torch, 120, FACE),
  ...animated('water', (i) => water(i, false), 280, { properties: SOLID }),
  ...animated('bank', (i) => water(i, true), 280, { properties: SOLID }),
  ...['pillar', 'barrel', 'tomb'].map((name) => drawn(name, { properties: SOLID })),
  ...['bones', 'gem', 'potion', 'key', 'crown', 'shrine'].map((name) => drawn(name)),
  ...[...new Set(Array.from({ length: 256 }, (_, mask) => simplest(mask)))].map((mask) => ({
    name: `roof ${mask}`,
    paint: roof(mask),
    class: 'Wall',
    properties: SOLID,
  })),
];
const ROWS = Math.ceil(TILES.length / COLUMNS);

const animation = (first, duration) =>
  element(
    'animation',
    {},
    PHASES.map((i) => element('frame', { tileid: first + i, duration })),
  );

function describe({ class: type, properties: values, height, duration }, id) {
  const box = element('object', { id: 1, x: 0, y: 0, width: TILE, height });
  const children = [
    properties(values),
    height && element('objectgroup', { draworder: 'index', id: 2 }, [box]),
    duration && animation(id, duration),
  ].filter(Boolean);
  return (type || children.length > 0) && element('tile', { id, type }, children);
}

const sizes = (name, size, columns, rows) => ({
  name,
  tilewidth: size,
  tileheight: size,
  tilecount: columns * rows,
  columns,
});
const image = (name, size, columns, rows) =>
  element('image', { source: `${name}.png`, width: size * columns, height: size * rows });

const GATE_ID = 1 + COLUMNS * ROWS;
const IDS = new Map([...TILES.map(({ name }, i) => [name, i + 1]), ['gate', GATE_ID], ['glow', GATE_ID + 1]]);

/** The id that a tile has in the map. */
export function idOf(name) {
  if (!IDS.has(name)) throw new Error(`There is no tile "${name}".`);
  return IDS.get(name);
}

/** What the map says of its tile sets. The two small ones are embedded. */
export const TILE_SETS = [
  element('tileset', { firstgid: 1, source: 'crypt.tsx' }),
  element('tileset', { firstgid: idOf('gate'), ...sizes('gate', 32, 1, 1) }, [image('gate', 32, 1, 1)]),
  element('tileset', { firstgid: idOf('glow'), ...sizes('glow', GLOW, 4, 1) }, [
    element('tileoffset', { x: (TILE - GLOW) / 2, y: (GLOW - TILE) / 2 }),
    image('glow', GLOW, 4, 1),
    element('tile', { id: 0 }, [animation(0, 120)]),
  ]),
];

function glow(x, y) {
  const reach = [46, 44, 47, 45][Math.floor(x / GLOW)];
  const nearness = 1 - Math.hypot((x % GLOW) + 0.5 - GLOW / 2, y + 0.5 - GLOW / 2) / reach;
  if (nearness > 0 && y >= GLOW / 2 - 12) return [0xffa040, Math.ceil(nearness * 5) * 0.05];
}

export const tileSets = {
  'dungeon/crypt.png': () =>
    png(COLUMNS * TILE, ROWS * TILE, (x, y) =>
      TILES[(y >> 4) * COLUMNS + (x >> 4)]?.paint(x % TILE, y % TILE),
    ),
  'dungeon/crypt.tsx': () =>
    file('tileset', sizes('crypt', TILE, COLUMNS, ROWS), [
      image('crypt', TILE, COLUMNS, ROWS),
      ...TILES.map(describe),
    ]),
  'dungeon/gate.png': () => png(32, 32, gate),
  'dungeon/glow.png': () => png(GLOW * 4, GLOW, glow),
};
