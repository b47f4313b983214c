// The dungeon's map, as Tiled saves one.
import { scatter } from '../paint.js';
import { AROUND, idOf, simplest, TILE, TILE_SETS } from './tile-sets.js';
import { element, file, properties } from './xml.js';

/** `#` wall, with `T` a torch or `B` a banner on it, `~` water and `^` spikes. The rest are in the tables below. */
const PLAN = `
##################################################
##################################################
###T####T########T#B##TB##BT##B#T#####T###T###T###
##*.^^...*O#####*.......C.......*####.....K.....##
##*.^^.b..O#####..I..I......I..I.####.+.+...+.+.##
##..^^^^^..#####........W........####...k...k...##
##p.....^..#####.k..............k####.+.+.,.+.+.##
##^^^^..^..#####..I..I......I..I.####*.........p##
##....b....#####p...............*########..#######
##..^^^^^^^#############..###############..#######
##..####################..###########T###..###T###
##..####################..#########.,...........##
##..#T###########T##B##TD.TB###T###..#####..##..##
##........######O.................#..#####..##.k##
##.s..*...######..I...I....I...I..#..*.k##..##..##
##.....s..#T##T#....s.........s...#.....##.,##*.##
##O,....................H.........#####.....######
##OO..*...........I...I....I...I..#####.....######
################..,...k......*....#####..#########
################*................O#####..#########
####################..######..#########..#########
####################..######..######T##..##T######
###T#B##B#T#########..######..#T##..........b..*##
##O........OO#######..######..........~~~~~~~~..##
##.....S....O#T###T#..######.....s....~~~~~~~~..##
##................*...############....~~~*.~~~.b##
##...@..........s.....############.b..~~~..~~~..##
##.........,.########..###########..............##
##*.....H....########..#T###T#####..~~~..s.~~~..##
#####################......s..,O##p.~~~....~~~.*##
#####################O*..s....*O##################
##################################################
##################################################`
  .trim()
  .split('\n');

const FURNITURE = { I: 'pillar', O: 'barrel', '+': 'tomb' };
/** The left column of the carpet, and its first and last rows. */
const CARPET = { column: 24, from: 3, to: 15 };

const monster = (name, speed, lives) => ({ name, type: 'Monster', values: { speed, lives } });
const thing = (type, values) => ({ type, tile: type.toLowerCase(), values });
const OBJECTS = {
  '@': { name: 'start', type: 'Start' },
  s: monster('slime', 30, 2),
  b: monster('bat', 66, 1),
  k: monster('skeleton', 48, 3),
  W: { ...monster('wraith', 62, 8), shift: TILE / 2 },
  '*': thing('Gem'),
  p: thing('Potion'),
  H: thing('Shrine'),
  C: { ...thing('Crown'), shift: TILE / 2 },
  K: thing('Key', {
    text: 'The key! Far away, something wakes. Everything in the crypt knows where you are.',
  }),
  D: { ...thing('Gate', { text: 'Locked. Bony footprints lead away to the east.' }), size: TILE * 2 },
  S: {
    name: 'sage',
    type: 'Sage',
    values: {
      speaker: 'Old Maud',
      text: [
        'The wraith has taken our crown behind the great gate. Its key lies with the dead, past the pools in the east.',
        'Swing with Space, A or a tap. Touch a blue shrine, and it will heal you and save your game.',
      ].join(' '),
    },
  },
};

const [COLUMNS, ROWS] = [PLAN[0].length, PLAN.length];
const at = (column, row) => PLAN[row]?.[column] ?? '#';
const isWall = (column, row) => '#TB'.includes(at(column, row));
const isFace = (column, row) => isWall(column, row) && !isWall(column, row + 1);
const isRoof = (column, row) => isWall(column, row) && isWall(column, row + 1);
const pick = (column, row, choices) => choices[Math.floor(scatter(column, row) * choices.length)];

function floor(column, row) {
  if (isWall(column, row)) return undefined;
  const side = row >= CARPET.from && row <= CARPET.to && ['left', 'right'][column - CARPET.column];
  if (side) return `carpet ${side}`;
  return at(column, row) === '^' ? 'spikes' : `floor ${pick(column, row, [0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 3])}`;
}

function wall(column, row) {
  const letter = at(column, row);
  if (letter === '~') return at(column, row - 1) === '~' ? 'water' : 'bank';
  if (isFace(column, row))
    return { T: 'torch', B: 'banner' }[letter] ?? `bricks ${pick(column, row, [0, 0, 1, 2, 2])}`;
  if (!isWall(column, row)) return FURNITURE[letter];
  const mask = AROUND.reduce((sum, [x, y], i) => sum | (isRoof(column + x, row + y) ? 0 : 1 << i), 0);
  return `roof ${simplest(mask)}`;
}

const LAYERS = {
  Floor: floor,
  Litter: (column, row) => (at(column, row) === ',' ? 'bones' : isFace(column, row - 1) && 'shadow'),
  Walls: wall,
  Light: (column, row) => at(column, row) === 'T' && 'glow',
};

function layer([name, tileAt], i) {
  const rows = PLAN.map((line, row) =>
    [...line].map((_, column) => tileAt(column, row)).map((tile) => (tile ? idOf(tile) : 0)),
  );
  const data = element('data', { encoding: 'csv' }, rows.join(',\n'));
  return element('layer', { id: i + 1, name, width: COLUMNS, height: ROWS }, [data]);
}

/** Tiled places a tile by its bottom left. The other objects are points, in the middle of their cells. */
function object({ name, type, tile, values, size = TILE, shift = 0, column, row }, i) {
  const [x, y] = [column * TILE + shift, row * TILE];
  const place = tile ? { x, y: y + TILE, width: size, height: size } : { x: x + TILE / 2, y: y + TILE / 2 };
  const attributes = { id: i + 1, name, type, gid: tile && idOf(tile), ...place };
  return element('object', attributes, [properties(values), !tile && element('point', {})]);
}

function map() {
  const objects = PLAN.flatMap((line, row) =>
    [...line].flatMap((letter, column) => (OBJECTS[letter] ? [{ ...OBJECTS[letter], column, row }] : [])),
  );
  const layers = Object.entries(LAYERS).map(layer);
  const attributes = {
    orientation: 'orthogonal',
    renderorder: 'right-down',
    width: COLUMNS,
    height: ROWS,
    tilewidth: TILE,
    tileheight: TILE,
    infinite: 0,
    backgroundcolor: '#140f22',
    nextlayerid: layers.length + 2,
    nextobjectid: objects.length + 1,
  };
  const things = element('objectgroup', { id: layers.length + 1, name: 'Things' }, objects.map(object));
  return file('map', attributes, [...TILE_SETS, ...layers, things]);
}

export const level = { 'dungeon/level.tmx': map };
