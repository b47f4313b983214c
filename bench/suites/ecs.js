import * as bitecs from 'bitecs';
import { World } from 'miniplex';
import { defineComponent } from '../../dist/index.js';
import { agree, blank, costs, faster, race, seeded } from '../measure.js';

const COUNT = 100_000;
const Place = defineComponent('Place', { x: 'f64', y: 'f64' });
const Speed = defineComponent('Speed', { x: 'f64', y: 'f64' });
const columns = () => ({ x: new Float64Array(COUNT + 1), y: new Float64Array(COUNT + 1) });

function escapement() {
  const game = blank();
  const { world } = game;
  const [{ x, y }, { x: vx, y: vy }, moving] = [
    world.columns(Place),
    world.columns(Speed),
    world.query(Place, Speed),
  ];
  game.system('move', () => {
    const { ids } = moving;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      x[id] += vx[id];
      y[id] += vy[id];
    }
  });
  function spawn() {
    const id = world.spawn();
    world.add(id, Place, { x: 0, y: 0 });
    world.add(id, Speed, { x: 1, y: 2 });
    return id;
  }
  return {
    spawn,
    despawn: (id) => world.despawn(id),
    move: () => game.run(1),
    count: () => moving.ids.length,
  };
}

function plainBitecs() {
  const world = bitecs.createWorld();
  const [place, speed] = [columns(), columns()];
  const count = () => bitecs.query(world, [place, speed]).length;
  count();
  function spawn() {
    const id = bitecs.addEntity(world);
    bitecs.addComponent(world, id, place);
    bitecs.addComponent(world, id, speed);
    place.x[id] = place.y[id] = 0;
    speed.x[id] = 1;
    speed.y[id] = 2;
    return id;
  }
  const [{ x, y }, { x: vx, y: vy }] = [place, speed];
  function move() {
    for (const id of bitecs.query(world, [place, speed])) {
      x[id] += vx[id];
      y[id] += vy[id];
    }
  }
  return { spawn, despawn: (id) => bitecs.removeEntity(world, id), move, count };
}

function miniplex() {
  const world = new World();
  const moving = world.with('place', 'speed').connect();
  function move() {
    for (const { place, speed } of moving.entities) {
      place.x += speed.x;
      place.y += speed.y;
    }
  }
  return {
    spawn: () => world.add({ place: { x: 0.5, y: 0.5 }, speed: { x: 1.5, y: 2.5 } }),
    despawn: (entity) => world.remove(entity),
    move,
    count: () => moving.size,
  };
}

/** The same loop with no engine. Its `ids` can be replaced, as those of a query can, so they are no constant. */
function noEngine() {
  const [{ x, y }, { x: vx, y: vy }] = [columns(), columns()];
  const moving = { ids: new Uint32Array(0) };
  moving.ids = Uint32Array.from({ length: COUNT }, (_, i) => i + 1);
  vx.fill(1);
  vy.fill(2);
  return () => {
    const { ids } = moving;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      x[id] += vx[id];
      y[id] += vy[id];
    }
  };
}

const bare = noEngine();
const worlds = [escapement(), plainBitecs(), miniplex()].map((world) => ({
  ...world,
  live: Array.from({ length: COUNT }, world.spawn),
}));
for (const phase of ['', ', after churn']) {
  // Churn: five times over, a random half is removed and spawned again.
  for (const { live, spawn, despawn, count } of phase ? worlds : []) {
    const random = seeded(1);
    for (let round = 0; round < 5; round++) {
      const picked = [...new Set(Array.from({ length: COUNT * 0.7 }, () => Math.floor(random() * COUNT)))];
      for (const i of picked) despawn(live[i]);
      count();
      for (const i of picked) live[i] = spawn();
    }
  }
  for (const world of worlds) agree('entities', COUNT, world.count());
  const ms = race(
    { bare, ours: worlds[0].move, bitecs: worlds[1].move, miniplex: worlds[2].move },
    { calls: 50, rounds: 21 },
  );
  costs(`Move 100,000${phase}`, ms.ours, 'the same loop with no engine', ms.bare);
  faster(`Move 100,000${phase}`, ms.ours, 'bitecs', ms.bitecs);
  faster(`Move 100,000${phase}`, ms.ours, 'miniplex', ms.miniplex, 3);
}

const cycle =
  ({ spawn, despawn, count }) =>
  () => {
    const ids = Array.from({ length: 20_000 }, spawn);
    count();
    for (const id of ids) despawn(id);
    count();
  };
const spawning = race({ ours: cycle(escapement()), bitecs: cycle(plainBitecs()) }, { rounds: 31 });
costs('Spawn and despawn 20,000', spawning.ours, 'bitecs', spawning.bitecs, 1.5);
