// Each contender has its grid made beforehand, and answers the same questions with a list of cells.
import EasyStar from 'easystarjs';
import PF from 'pathfinding';
import { pathGrid, tiles } from '../../dist/plugins/tiles/index.js';
import { createGame } from '../../dist/index.js';
import { agree, amount, costs, faster, median, race, seeded, time } from '../measure.js';

const SIDE = 129;
const fill = (side, wallAt) =>
  Array.from({ length: side }, (_, row) =>
    Array.from({ length: side }, (_, column) => Number(wallAt(column, row))),
  );

function scattered(side) {
  const random = seeded(1);
  return fill(side, () => random() < 0.2);
}

/** Rooms of 15 by 15, with a door somewhere in each wall. */
function rooms(side) {
  const random = seeded(2);
  const walls = fill(side, (column, row) => column % 16 === 0 || row % 16 === 0);
  for (let line = 16; line < side - 1; line += 16)
    for (let from = 1; from < side - 15; from += 16) {
      walls[line][from + Math.floor(random() * 15)] = 0;
      walls[from + Math.floor(random() * 15)][line] = 0;
    }
  return walls;
}

function maze(side) {
  const random = seeded(3);
  const walls = fill(side, (column, row) => column !== 1 || row !== 1);
  for (const trail = [[1, 1]]; trail.length > 0;) {
    const [x, y] = trail.at(-1);
    const ahead = [
      [x + 2, y],
      [x - 2, y],
      [x, y + 2],
      [x, y - 2],
    ].filter(([i, j]) => walls[j]?.[i]);
    const [i, j] = ahead[Math.floor(random() * ahead.length)] ?? [];
    if (i === undefined) trail.pop();
    else {
      walls[j][i] = walls[(j + y) / 2][(i + x) / 2] = 0;
      trail.push([i, j]);
    }
  }
  return walls;
}

function mapOf(rows) {
  const game = createGame({ name: 'bench', plugins: [tiles()], setup() {} });
  return game.use(tiles()).create({ rows, tileWidth: 16, legend: { 1: { solid: true } } });
}

/** Pairs of cells that are joined by a path of so many steps. */
function questions(grid, count, least, most) {
  const random = seeded(4);
  const span = Math.min(most, SIDE);
  const pairs = [];
  while (pairs.length < count) {
    const from = { column: Math.floor(random() * SIDE), row: Math.floor(random() * SIDE) };
    const [column, row] = [from.column, from.row].map((each) => each + Math.round((random() * 2 - 1) * span));
    const steps = grid.path(from, { column, row })?.length - 1;
    if (steps >= least && steps <= most) pairs.push([from, { column, row }]);
  }
  return pairs;
}

// Each of these answers one question, and gives the milliseconds that count and the cells.
function timed(search) {
  let path;
  return [time(() => (path = search())), path];
}

function pathfinding(walls, ways) {
  const grid = new PF.Grid(walls);
  const { Never, OnlyWhenNoObstacles } = PF.DiagonalMovement;
  const finder = new PF.AStarFinder({ diagonalMovement: ways === 4 ? Never : OnlyWhenNoObstacles });
  // A search spoils its grid, and the manual has it cloned for each. Here it is wiped instead, and that is not timed.
  const nodes = grid.nodes.flat();
  for (const node of nodes)
    Object.assign(node, { g: 0.5, h: 0.5, f: 0.5, parent: null, opened: true, closed: false });
  return (from, to) => {
    for (const node of nodes) {
      if (!node.opened) continue;
      node.g = node.h = node.f = 0;
      node.opened = node.closed = false;
      node.parent = null;
    }
    const [ms, path] = timed(() => finder.findPath(from.column, from.row, to.column, to.row, grid));
    return [ms, path.map(([column, row]) => ({ column, row }))];
  };
}

function easystar(walls, ways) {
  const finder = new EasyStar.js();
  finder.setGrid(walls);
  finder.setAcceptableTiles([0]);
  finder.enableSync();
  finder.disableCornerCutting();
  if (ways === 8) finder.enableDiagonals();
  return (from, to) => {
    const [ms, path] = timed(() => {
      let found;
      finder.findPath(from.column, from.row, to.column, to.row, (cells) => (found = cells));
      finder.calculate();
      return found;
    });
    return [ms, path.map(({ x, y }) => ({ column: x, row: y }))];
  };
}

const GRIDS = {
  open: fill(SIDE, () => false),
  'scattered walls': scattered(SIDE),
  rooms: rooms(SIDE),
  maze: maze(SIDE),
};
const LENGTHS = { short: [40, 8, 24], long: [12, 80, Infinity] };

const listOf = (walls) => ({
  columns: walls.length,
  rows: walls.length,
  costs: Float64Array.from(walls.flat(), (wall) => (wall ? Infinity : 1)),
});

const others = { fixed: [], list: [] };
for (const [name, walls] of Object.entries(GRIDS))
  for (const ways of name === 'maze' ? [4] : [4, 8]) {
    const [grid, fixed, list] = [mapOf(walls), { ...listOf(walls), constant: true }, listOf(walls)].map(
      (source) => pathGrid(source, { ways }),
    );
    const contenders = {
      map: (from, to) => timed(() => grid.path(from, to)),
      fixed: (from, to) => timed(() => fixed.path(from, to)),
      list: (from, to) => timed(() => list.path(from, to)),
      pathfinding: pathfinding(walls, ways),
      easystarjs: easystar(walls, ways),
    };
    for (const [length, limits] of Object.entries(LENGTHS)) {
      const what = `${name}, ${ways} ways, a ${length} path`;
      const pairs = questions(grid, ...limits);
      const samples = {};
      const best = pairs.map((pair) => grid.costOf(grid.path(...pair)));
      const longer = {};
      for (const [who, ask] of Object.entries(contenders)) {
        const found = pairs.map((pair) => grid.costOf(ask(...pair)[1]));
        // With diagonals, easystarjs overestimates what is left, and so may settle for a longer way.
        const slack = who === 'easystarjs' && ways === 8 ? 0.3 : 1e-12;
        found.forEach((cost, i) => agree(`${what}, ${who}`, best[i], cost, slack));
        longer[who] = found.filter((cost, i) => cost > best[i] + 1e-9).length;
        samples[who] = pairs.map(() => []);
      }
      for (let round = 0; round < 11; round++)
        for (const [who, ask] of Object.entries(contenders)) {
          // Once to bring its grid back into the processor's cache.
          for (const pair of pairs) ask(...pair);
          pairs.forEach((pair, i) => samples[who][i].push(ask(...pair)[0]));
        }
      const ms = (who) => samples[who].reduce((sum, each) => sum + median(each), 0) / pairs.length;
      const peer = ms('pathfinding') < ms('easystarjs') ? 'pathfinding' : 'easystarjs';
      const label = longer[peer] ? `${peer} (${longer[peer]} of ${pairs.length} paths too long)` : peer;
      faster(`A map: ${what}`, ms('map'), label, ms(peer), 5);
      others.fixed.push([ms(peer) / ms('fixed'), ms('fixed'), label, ms(peer)]);
      others.list.push([ms(peer) / ms('list'), ms('list'), label, ms(peer)]);
    }
  }

for (const [what, results, least] of [
  ['a fixed list of costs', others.fixed, 5],
  ['a list that each search reads afresh', others.list],
]) {
  results.sort((a, b) => a[0] - b[0]);
  faster(`The median of those, with ${what}`, ...results[results.length >> 1].slice(1), least);
  faster(`The worst of those, with ${what}`, ...results[0].slice(1), least);
}

/** Asks for a field with a new goal each time, and then about one cell. */
function flowing(grid, offset) {
  let turn = 0;
  return () => {
    const column = 2 + (turn++ % 13);
    const row = 2 + (Math.floor(turn / 13) % 13);
    if (grid.flow({ column, row }).distance({ column: offset, row: offset }) === Infinity)
      throw new Error('No way.');
  };
}

{
  const [small, large] = [49, 993].map((side) => mapOf(rooms(side)));
  const [near, far] = [small, large].map((map) => pathGrid(map));
  const whole = race(
    {
      map: flowing(pathGrid(mapOf(GRIDS.rooms)), SIDE - 2),
      list: flowing(pathGrid(listOf(GRIDS.rooms)), SIDE - 2),
      large: flowing(far, 991),
    },
    { rounds: 7 },
  );
  amount('A whole flow field of the rooms, as a map', whole.map, 'ms');
  amount('The same as a list of costs', whole.list, 'ms');
  amount('A whole flow field of 993 by 993', whole.large, 'ms');

  const chase = (grid) => () => {
    for (let i = 0; i < 100; i++)
      grid.flow({ column: 8, row: 8 }).next({ column: 1 + (i % 10), row: 17 + (i >> 3) });
  };
  const edit = (map, grid) => () => {
    map.layers[0].set(5, 5, 1 - map.layers[0].get(5, 5));
    grid.path({ column: 2, row: 2 }, { column: 12, row: 12 });
  };
  const ms = race(
    { chase: chase(far), small: edit(small, near), large: edit(large, far) },
    { calls: 100, warmUp: 20 },
  );
  amount('100 chasers each ask for the same field, and a step', ms.chase, 'ms');
  costs('An edit and a short path, on 993 by 993', ms.large, '49 by 49', ms.small, 1.5);
}
