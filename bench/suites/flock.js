// The flock game, beside its rules written for agentscript and for flocc. All start from the same boids.
import flocc from 'flocc';
import { createGame, Transform, Velocity } from '../../dist/index.js';
import { faster, loadGame, race } from '../measure.js';

// agentscript makes a canvas for its colours as it loads. A model never uses it.
globalThis.OffscreenCanvas ??= class {
  getContext = () => ({});
};
const { Model } = await import('agentscript/dist/agentscript2d.js');

const definition = await loadGame('flock');
const { width, height } = definition;
const SPEED = 110;
const STEP = SPEED / 60;

const shortest = (offset, size) =>
  offset > size / 2 ? offset - size : offset < -size / 2 ? offset + size : offset;

/** A boid's next heading. `read` gives an agent's place in the game's units, and its heading as a unit vector. */
function steer(self, mates, read, { vision, alignment, cohesion, separation, noise }) {
  const own = read(self);
  let x = own.headX + noise * (2 * Math.random() - 1);
  let y = own.headY + noise * (2 * Math.random() - 1);
  const match = alignment / mates.length;
  const gather = cohesion / vision / mates.length;
  for (let i = 0; i < mates.length; i++) {
    const mate = read(mates[i]);
    const dx = shortest(mate.x - own.x, width);
    const dy = shortest(mate.y - own.y, height);
    const distance = Math.sqrt(dx * dx + dy * dy);
    if (distance === 0) continue;
    const pull = gather - separation * Math.max(0, 1 / distance - 2 / vision);
    x += match * mate.headX + pull * dx;
    y += match * mate.headY + pull * dy;
  }
  const length = Math.sqrt(x * x + y * y) || 1;
  own.nextX = x / length;
  own.nextY = y / length;
}

/** Turns a boid, and adds its heading to `sum`. */
function turn(boid, sum) {
  sum.x += boid.headX = boid.nextX;
  sum.y += boid.headY = boid.nextY;
  boid.angle = Math.atan2(boid.headY, boid.headX);
}

function ours(params) {
  const game = createGame(definition, { seed: 1, params });
  const [place, velocity] = [Transform, Velocity].map((component) => game.world.columns(component));
  const boids = () =>
    Array.from(game.world.query(Velocity).ids, (id) => ({
      x: place.x[id],
      y: place.y[id],
      headX: velocity.x[id] / SPEED,
      headY: velocity.y[id] / SPEED,
      nextX: 0.5,
      nextY: 0.5,
      angle: 0.5,
    }));
  return { params: { ...game.params }, boids, tick: () => game.run(1) };
}

/** Its index is the patches. One patch to the vision is its fastest, and their rects are cached. */
function agentscript(boids, params) {
  const unit = params.vision;
  const [columns, rows] = [width / unit, height / unit];
  const model = new Model({ minX: 0, maxX: columns - 1, minY: 0, maxY: rows - 1 });
  const { turtles, patches } = model;
  patches.cacheRect(1);
  for (const boid of boids)
    turtles.createOne((turtle) => {
      turtle.boid = boid;
      turtle.setxy(boid.x / unit - 0.5, boid.y / unit - 0.5);
    });
  const read = (turtle) => turtle.boid;
  // Its searches stop at the edges, so a turtle beside one also looks from beyond the opposite edge.
  const beyond = (at, size) => (at < 0.5 ? size : at > size - 1.5 ? -size : 0);
  function lookFrom(x, y, mates) {
    const [column, row] = [Math.min(Math.max(x, 0), columns - 1), Math.min(Math.max(y, 0), rows - 1)];
    for (const other of turtles.inPatchRectXY(column, row, 1))
      if (other.distanceXY(x, y) <= 1) mates.push(other);
  }
  function tick() {
    turtles.ask((turtle) => {
      const mates = turtles.inRadius(turtle, 1);
      const across = beyond(turtle.x, columns);
      const down = beyond(turtle.y, rows);
      if (across) lookFrom(turtle.x + across, turtle.y, mates);
      if (down) lookFrom(turtle.x, turtle.y + down, mates);
      if (across && down) lookFrom(turtle.x + across, turtle.y + down, mates);
      steer(turtle, mates, read, params);
    });
    const sum = { x: 0, y: 0 };
    turtles.ask((turtle) => {
      const { boid } = turtle;
      turn(boid, sum);
      turtle.setxy(turtle.x + (boid.headX * STEP) / unit, turtle.y + (boid.headY * STEP) / unit);
      boid.x = (turtle.x + 0.5) * unit;
      boid.y = (turtle.y + 0.5) * unit;
    });
    return Math.hypot(sum.x, sum.y) / boids.length;
  }
  return { boids: () => boids, tick };
}

/** Its index is a k-d tree, which the environment rebalances after each tick. */
function floccs(boids, params) {
  const environment = new flocc.Environment({ width, height, torus: true });
  const read = (agent) => agent.getData();
  let sum;
  function move(agent) {
    const boid = read(agent);
    turn(boid, sum);
    agent.set('x', boid.x + boid.headX * STEP);
    agent.set('y', boid.y + boid.headY * STEP);
  }
  function decide(agent) {
    steer(agent, tree.agentsWithinDistance(agent, params.vision), read, params);
    agent.set('queue', move);
  }
  for (const boid of boids) environment.addAgent(new flocc.Agent({ ...boid, tick: decide }));
  const tree = new flocc.KDTree(environment.getAgents(), 2);
  environment.use(tree);
  function tick() {
    sum = { x: 0, y: 0 };
    environment.tick({ randomizeOrder: false });
    return Math.hypot(sum.x, sum.y) / boids.length;
  }
  return { boids: () => environment.getAgents().map(read), tick };
}

function start(params) {
  const escapement = ours(params);
  return {
    escapement,
    agentscript: agentscript(escapement.boids(), escapement.params),
    flocc: floccs(escapement.boids(), escapement.params),
  };
}

/** Without noise, each boid must be in the same place in all three after some ticks. */
function check(params) {
  const flocks = start({ ...params, noise: 0 });
  for (const { tick } of Object.values(flocks)) for (let i = 0; i < 5; i++) tick();
  const expected = flocks.escapement.boids();
  for (const [name, { boids }] of Object.entries(flocks)) {
    const apart = ({ x, y }, i) =>
      Math.hypot(shortest(x - expected[i].x, width), shortest(y - expected[i].y, height));
    const astray = boids().filter((boid, i) => !(apart(boid, i) < 1e-6)).length;
    if (astray > 0) throw new Error(`${astray} of ${name}'s boids are not where ours are.`);
  }
}

for (const [what, params, calls, least] of [
  ['10,000 boids', { count: 10000, vision: 15 }, 1, 5],
  ['800 boids', { count: 800, vision: 37.5 }, 10],
  ['200 boids', { count: 200, vision: 50 }, 40],
]) {
  check(params);
  const ticks = Object.entries(start(params)).map(([name, { tick }]) => [name, tick]);
  const ms = race(Object.fromEntries(ticks), { calls, warmUp: 5 });
  const [first, second] = ['agentscript', 'flocc'].sort((a, b) => ms[a] - ms[b]);
  faster(`A tick of ${what}`, ms.escapement, first, ms[first], least);
  if (least) faster('The same, beside the slower', ms.escapement, second, ms[second]);
}
