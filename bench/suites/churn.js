// Worlds in which a little changes all the time, written as games mostly are.
import * as bitecs from 'bitecs';
import { defineComponent, Velocity } from '../../dist/index.js';
import { agree, amount, blank, costs, race, seeded } from '../measure.js';

const [A, B] = [defineComponent('A', { hp: 'f64' }), defineComponent('B')];

function populated(count) {
  const { world } = blank();
  const spawn = () => ((id) => (world.add(id, A), id))(world.spawn());
  return { world, spawn, live: Array.from({ length: count }, spawn) };
}

{
  const { world, spawn, live } = populated(100_000);
  const [query, random] = [world.query(A), seeded(1)];
  function ours() {
    const i = Math.floor(random() * live.length);
    world.despawn(live[i]);
    live[i] = spawn();
    return query.ids;
  }
  // With another id already free, the new entity does not just take the old one's place.
  const other = populated(100_000);
  const shifting = other.world.query(A);
  function shifted() {
    const i = Math.floor(random() * other.live.length);
    const id = other.spawn();
    other.world.despawn(other.live[i]);
    other.live[i] = id;
    return shifting.ids;
  }
  const ms = race({ ours, shifted, copy: () => query.ids.slice() }, { calls: 1000, rounds: 11 });
  costs('Despawn one, spawn one and read `ids`, among 100,000', ms.ours, 'a copy of the ids', ms.copy, 2);
  costs('The same, where the spawn takes another id', ms.shifted, 'a copy of the ids', ms.copy, 2);
}

{
  function prepare() {
    const game = blank();
    for (let i = 0; i < 10_000; i++) game.add.circle({ radius: 1 }).with(A);
    return game;
  }
  function ours(game) {
    while (game.shapes(A).length) game.shapes(A)[0].remove();
  }
  function copies(game) {
    for (let list = Array.from(game.shapes(A)); list.length > 0; list = list.slice(1)) list[0].remove();
  }
  const ms = race(
    { ours: { prepare, run: ours }, copies: { prepare, run: copies } },
    { rounds: 5, warmUp: 1 },
  );
  costs(
    'Remove `game.shapes(A)[0]` until none of 10,000 is left',
    ms.ours,
    'copying a plain array each time',
    ms.copies,
  );
}

{
  const { world, spawn, live } = populated(1000);
  const queries = [world.query(A), world.query(A, B)];
  const count = () => queries[0].ids.length + queries[1].ids.length;
  const ours = {
    live,
    spawn,
    count,
    despawn: (id) => world.despawn(id),
    add: (id) => world.add(id, B),
    remove: (id) => world.remove(id, B),
  };
  const [plain, a, b] = [bitecs.createWorld(), { hp: new Float64Array(4096) }, {}];
  const theirs = {
    spawn: () => ((id) => (bitecs.addComponent(plain, id, a), (a.hp[id] = 0), id))(bitecs.addEntity(plain)),
    count: () => bitecs.query(plain, [a]).length + bitecs.query(plain, [a, b]).length,
    despawn: (id) => bitecs.removeEntity(plain, id),
    add: (id) => bitecs.addComponent(plain, id, b),
    remove: (id) => bitecs.removeComponent(plain, id, b),
  };
  theirs.live = Array.from({ length: 1000 }, theirs.spawn);
  const WORK = {
    'Add a component to 1,000 and remove it'({ live, add, remove, count }) {
      for (const id of live) add(id);
      const most = count();
      for (const id of live) remove(id);
      return most + count();
    },
    'Spawn and despawn 1,000'({ spawn, despawn, count }) {
      const ids = Array.from({ length: 1000 }, spawn);
      const most = count();
      for (const id of ids) despawn(id);
      return most + count();
    },
  };
  for (const [what, work] of Object.entries(WORK)) {
    agree(what, work(ours), work(theirs));
    const ms = race({ ours: () => work(ours), theirs: () => work(theirs) }, { calls: 20, rounds: 31 });
    costs(`${what}, with two queries`, ms.ours, 'bitecs', ms.theirs, 1);
  }
}

{
  const game = blank();
  const shapes = Array.from({ length: 10_000 }, () => game.add.circle({ radius: 1 }).with(A));
  const objects = shapes.map(() => ({ health: { hp: 0 } }));
  function ours() {
    for (const shape of shapes) shape.set(A, { hp: shape.get(A).hp + 1 });
  }
  function plain() {
    for (const object of objects) object.health.hp++;
  }
  const ms = race({ ours, plain }, { calls: 20, rounds: 31 });
  agree('health', shapes[9].get(A).hp, objects[9].health.hp);
  costs('`get` and `set` on 10,000 handles', ms.ours, 'plain objects', ms.plain, 5);
}

{
  const Gun = defineComponent('Gun', { ammo: 'i32', heat: 'f32', armed: 'bool', mode: ['single', 'burst'] });
  const game = blank();
  const shapes = Array.from({ length: 10_000 }, () =>
    game.add.circle({ radius: 1 }).with(A).with(Gun).with(Velocity),
  );
  const objects = shapes.map((shape) => ({
    health: { hp: 0 },
    gun: { ammo: 0, heat: 0, armed: false, mode: shape.get(Gun).mode },
    velocity: { x: 0, y: 0 },
  }));
  function ours() {
    for (const shape of shapes) {
      if (shape.has(A)) shape.set(A, { hp: shape.get(A).hp + 1 });
      const { ammo, armed } = shape.get(Gun);
      shape.set(Gun, { ammo: ammo + 1, armed: !armed });
      const { x, y } = shape.get(Velocity);
      shape.with(Velocity, { x: x + 0.5, y: y - 0.5 });
    }
  }
  function plain() {
    for (const { health, gun, velocity } of objects) {
      if (health) health.hp++;
      gun.ammo++;
      gun.armed = !gun.armed;
      velocity.x += 0.5;
      velocity.y -= 0.5;
    }
  }
  const ms = race({ ours, plain }, { calls: 10, rounds: 21 });
  agree('ammunition', shapes[9].get(Gun).ammo, objects[9].gun.ammo);
  costs('The same with three components, `has` and `with`', ms.ours, 'plain objects', ms.plain, 5);
}

amount('`createGame` of an empty game', race({ ours: () => blank() }, { calls: 10 }).ours, 'ms', 3);

{
  function restoreAfter(minutes) {
    const game = blank();
    // Both logs end half way through a pack, which is the part that a restore copies.
    for (let tick = 0; tick < Math.ceil((minutes * 3600) / 64) * 64 + 32; tick++) {
      for (let player = 0; player < 4; player++) game.send('keys', [player, tick & 15]);
      game.run(1);
    }
    const snapshot = game.snapshot();
    return () => game.restore(snapshot);
  }
  const ms = race({ late: restoreAfter(30), early: restoreAfter(1) }, { calls: 500, rounds: 31 });
  costs('`restore` after 30 minutes of four messages a tick', ms.late, 'after one minute', ms.early, 1.2);
}
