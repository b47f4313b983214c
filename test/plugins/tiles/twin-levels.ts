// Plays one seeded random level twice, as a tile layer and as a plain shape for each tile, and lists what differs.
import { Collider, createGame, Gravity, Solid, Velocity, Walker } from 'escapement';
import { tiles } from 'escapement/tiles';
import { seeded } from '../../support/seeded.js';

const [COLUMNS, ROWS, SIZE] = [16, 12, 16];
const LEGEND = {
  '#': { solid: true },
  '-': { oneWay: true },
  _: { points: [0, 8, 16, 8, 16, 16, 0, 16] },
  '/': { points: [0, 16, 16, 0, 16, 16] },
  L: { points: [0, 0, 16, 16, 0, 16] },
  r: { points: [0, 16, 16, 0, 16, 16], oneWay: true },
};
const RUNS = ['#', '##', '####', '# #', '-', '---', '-- --', '#--#', '__', '/#L', '/', 'L'];
/** Where a sloping ledge meets another tile, a plain solid is caught by whichever it is tested against first. */
const WALKERS_RUNS = [...RUNS, 'r--'];
const KINDS = ['walker', 'growing walker', 'round walker', 'top-down walker', 'box', 'growing box', 'ball'];
/** Bodies meet the level and not each other, so that a difference in one does not spread. */
const [LEVEL, BODY] = [1, 2];
/** Sweeps stop within 1e-4 of a surface, and a sharp corner adds that up over many pushes. */
const TOLERANCE = 0.01;

function randomRows(random, runs) {
  const isEdge = (column, row) => column % (COLUMNS - 1) === 0 || row % (ROWS - 1) === 0;
  const rows = Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, column) => (isEdge(column, row) ? '#' : ' ')),
  );
  for (let n = 0; n < 22; n++) {
    const [run, upright] = [random.pick(runs), random.int(4) === 0];
    let [column, row] = [1 + random.int(COLUMNS - 2), 3 + random.int(ROWS - 4)];
    for (let i = 0; i < run.length && !isEdge(column, row); i++)
      rows[upright ? row++ : row][upright ? column : column++] = run[i];
  }
  return rows.map((row) => row.join(''));
}

export const addTiles = (game, rows) => [
  game.use(tiles()).create({ rows, tileWidth: SIZE, legend: LEGEND }).layers[0].shape,
];

export const addShapes = (game, rows) =>
  rows.flatMap((line, row) =>
    [...line].flatMap((key, column) => {
      if (key === ' ') return [];
      const { points, oneWay = false } = LEGEND[key];
      const at = { x: column * SIZE, y: row * SIZE };
      const shape = points
        ? game.add.polygon({ ...at, points })
        : game.add.rect({ ...at, width: SIZE, height: SIZE });
      return shape.with(Solid, { type: 'static', oneWay });
    }),
  );

function addBody(game, kind, { x, y, width, height, anchor }) {
  const shape = /round|ball/.test(kind)
    ? game.add.circle({ x, y, radius: width / 2 })
    : game.add.rect({ x, y, width, height, anchor });
  if (kind.endsWith('walker')) shape.with(Walker);
  else shape.with(Solid, { restitution: kind === 'ball' ? 0.7 : 0 }).with(Gravity);
  if (kind === 'top-down walker') shape.set(Gravity, { scale: 0 });
  return shape.set(Collider, { layer: BODY, mask: LEVEL });
}

function randomInput(random, kind, tick) {
  const now = (ticks) => random.int(ticks) === 0;
  const speed = () => random.pick([0, 1, 1, 1, 3]) * random.float(-200, 200);
  return {
    steer: now(25) ? { x: speed(), ...(kind === 'top-down walker' && { y: speed() }) } : undefined,
    // These are kept apart: astride a wall and a ledge, a walker among shapes may take either for its ground.
    jump: tick % 40 < 24 && now(18) ? random.float(150, 420) : 0,
    drop: tick % 40 > 31 && now(8),
    height: kind.startsWith('growing') && now(6) ? random.float(11, 15) : 0,
  };
}

function stateOf(body) {
  const { grounded, wall = 0, ceiling = 0 } = body.get(body.has(Walker) ? Walker : Solid);
  const velocity = body.get(Velocity);
  return [body.x, body.y, velocity.x / 60, velocity.y / 60, +grounded, wall, +ceiling];
}

function answersOf(game, [x, y, toX, toY, size]) {
  const only = { mask: LEVEL };
  const hit = game.raycast(x, y, toX, toY, only);
  return [
    ...(hit?.distance > 0 ? [hit.distance, hit.normal.x, hit.normal.y] : [hit ? 0 : -1, 0, 0]),
    Math.sign(game.queryCircle(x, y, size, only).length),
    Math.sign(game.queryRect(x, y, size, size / 2, only).length),
    game.nearest(x, y, { ...only, within: size }) ? 1 : 0,
  ];
}

const differ = ([a, b]) => a.some((value, i) => !(Math.abs(value - b[i]) <= TOLERANCE));

/** Lists each body's first difference, and each query's. Every third level drifts, as a kinematic solid. */
export function compareTwins(seed, ticks) {
  const random = seeded(seed);
  const [kinds, runs] = seed % 2 === 0 ? [KINDS, RUNS] : [KINDS.slice(0, 3), WALKERS_RUNS];
  const rows = randomRows(random, runs);
  const drift = seed % 3 === 2 ? { x: random.float(-40, 40), y: random.float(-40, 40) } : undefined;
  const places = kinds.map(() => ({
    x: random.float(32, 208),
    y: 32,
    width: random.float(8, 14),
    height: random.float(11, 15),
    anchor: random.pick([[0, 0], 'center', [0.5, 1]]),
  }));
  const twins = [addTiles, addShapes].map((addLevel) => {
    const game = createGame({ name: 'twin', plugins: [tiles()], setup() {} }, { capacity: 256 });
    const level = addLevel(game, rows);
    for (const shape of drift ? level : []) shape.set(Solid, { type: 'kinematic' }).with(Velocity, drift);
    return { game, level, bodies: kinds.map((kind, i) => addBody(game, kind, places[i])) };
  });
  const steering = kinds.map(() => ({}));
  const differences = [];
  const parted = new Set();
  for (let tick = 0; tick < ticks; tick++) {
    kinds.forEach((kind, i) => {
      const { steer = steering[i], jump, drop, height } = randomInput(random, kind, tick);
      steering[i] = steer;
      // Where there is no room to grow, the way out depends on which tile is left first.
      const { left, top } = twins[1].bodies[i];
      const grows =
        height > 0 && twins[1].game.queryRect(left - 10, top - 5, 34, 5, { mask: LEVEL }).length === 0;
      for (const body of twins.map(({ bodies }) => bodies[i])) {
        body.set(Velocity, steer);
        if (grows) body.height = height;
        if (body.has(Walker)) body.set(Walker, { jump, drop });
        else if (jump) body.set(Velocity, { y: -jump });
      }
    });
    for (const { game } of twins) game.run(1);
    kinds.forEach((kind, i) => {
      const states = twins.map(({ bodies }) => stateOf(bodies[i]));
      if (!differ(states) || parted.has(kind)) return;
      parted.add(kind);
      differences.push({ seed, tick, kind, tiles: states[0], shapes: states[1] });
    });
    const query = [256, 192, 256, 192, 30].map((most) => random.float(0, most));
    const answers = twins.map(({ game }) => answersOf(game, query));
    if (differ(answers))
      differences.push({ seed, tick, kind: 'query', tiles: answers[0], shapes: answers[1] });
  }
  return differences;
}
