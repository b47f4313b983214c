// The same corner of a level, on a small map and on a large one. All that happens, happens in that corner.
import { createGame, Gravity, Solid, Velocity, Walker } from '../../dist/index.js';
import { tiles } from '../../dist/plugins/tiles/index.js';
import { agree, amount, blank, costs, race, seeded } from '../measure.js';

const TILE = 16;
const CORNER = 50;
const [WALL, LEDGE, UP, DOWN] = [1, 2, 3, 4];
const SLOPES = { [UP]: [0, 16, 16, 0, 16, 16], [DOWN]: [0, 0, 16, 16, 0, 16] };
const LEGEND = {
  [WALL]: { solid: true },
  [LEDGE]: { oneWay: true },
  [UP]: { points: SLOPES[UP] },
  [DOWN]: { points: SLOPES[DOWN] },
};

/** Storeys five cells high between walls, each with ledges in its floor and with hills. */
function tileAt(column, row) {
  if (column % CORNER === 0 || column % CORNER === CORNER - 1) return WALL;
  if (row % 5 === 4) return column % 12 > 8 ? LEDGE : WALL;
  return row % 5 === 3 ? ([UP, WALL, DOWN][(column % 12) - 3] ?? 0) : 0;
}

function mapped(side, at = tileAt) {
  const game = createGame({ name: 'bench', plugins: [tiles()], setup() {} });
  const rows = Array.from({ length: side }, (_, row) =>
    Uint8Array.from({ length: side }, (_, column) => at(column, row)),
  );
  const [layer] = game.use(tiles()).create({ rows, tileWidth: TILE, legend: LEGEND }).layers;
  return { game, layer };
}

function entities() {
  const game = blank();
  for (let i = 0; i < CORNER * CORNER; i++) {
    const [column, row] = [i % CORNER, Math.floor(i / CORNER)];
    const [id, at] = [tileAt(column, row), { x: column * TILE, y: row * TILE }];
    if (id === 0) continue;
    const shape = SLOPES[id]
      ? game.add.polygon({ ...at, points: SLOPES[id] })
      : game.add.rect({ ...at, width: TILE, height: TILE });
    shape.with(Solid, { type: 'static', oneWay: id === LEDGE });
  }
  return { game };
}

/** Fifty bodies that go to and fro. */
function populate({ game, layer }, walkers) {
  const bodies = Array.from({ length: 50 }, (_, i) => {
    const shape = game.add.rect({
      x: 100 + (i % 5) * 140,
      y: 20 + Math.floor(i / 5) * 80,
      width: 12,
      height: 14,
    });
    return walkers ? shape.with(Walker) : shape.with(Solid).with(Gravity).with(Velocity);
  });
  game.system('pace', () => {
    for (const body of bodies) body.set(Velocity, { x: game.tick % 120 < 60 ? 70 : -70 });
  });
  return { game, layer };
}

const ticking = (walkers) => (level) => {
  const { game } = populate(level, walkers);
  return () => (game.run(1), game.contacts.count);
};

function editing(level) {
  const { game, layer } = populate(level, true);
  game.system('edit', () => void layer.set(1 + (game.tick % 47), 0, game.tick % 2));
  return () => (game.run(1), game.contacts.count);
}

function restoring(level) {
  const step = editing(level);
  for (let i = 0; i < 30; i++) step();
  const saved = level.game.snapshot();
  return () => (level.game.restore(saved), step());
}

function casting({ game }) {
  return () => {
    const random = seeded(1);
    let sum = 0;
    for (let i = 0; i < 100; i++) {
      const [x, y] = [20 + random() * 760, 20 + Math.floor(random() * 10) * 80];
      sum += game.raycast(x, y, x + (random() - 0.5) * 1e5, y + random() * 2e4).distance;
    }
    return sum;
  };
}

const OPTIONS = { rounds: 25, calls: 30, warmUp: 10 };
for (const [what, make] of [
  ['A tick of 50 walkers', ticking(true)],
  ['A tick of 50 solids', ticking(false)],
  ['A tick of 50 walkers and an edit', editing],
  ['A restore, and that tick', restoring],
  ['100 long rays that hit', casting],
]) {
  const [large, small] = [make(mapped(1000)), make(mapped(CORNER))];
  const ms = race({ large, small }, OPTIONS);
  agree(what, large(), small());
  costs(`${what}, on 1,000 by 1,000 tiles`, ms.large, '50 by 50', ms.small, 1.5);
}

for (const walkers of [true, false]) {
  const ms = race({ map: ticking(walkers)(mapped(CORNER)), plain: ticking(walkers)(entities()) }, OPTIONS);
  costs(
    `A tick of 50 ${walkers ? 'walkers' : 'solids'}, on 50 by 50 tiles`,
    ms.map,
    'an entity for each tile',
    ms.plain,
  );
}

const { game } = mapped(1000, (column, row) => (column === 999 && row === 999 ? WALL : 0));
const ray = () => game.raycast(0, 1, 16000, 16000).distance;
amount('A ray from corner to corner of 1,000 by 1,000 empty cells', race({ ray }, OPTIONS).ray, 'ms');
