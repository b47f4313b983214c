import * as bitecs from 'bitecs';
import { createSnapshotDeserializer, createSnapshotSerializer } from 'bitecs/serialization';
import { Collider, createGame, Velocity, verifyGame } from '../../dist/index.js';
import { dodgeball, play } from '../dodgeball.js';
import { agree, amount, blank, costs, faster, median, race, seeded, time } from '../measure.js';

const COUNT = 10_000;
const addMover = ({ add, random }, size = 4000) =>
  add
    .circle({ x: random.float(0, size), y: random.float(0, size), radius: 5 })
    .with(Velocity, { x: random.float(-60, 60), y: 9 });
const movers = (options) => blank(options, (game) => Array.from({ length: COUNT }, () => addMover(game)));

const game = movers();
const columns = game.world.stores.filter((store) => store.count > 0).flatMap((store) => store.arrays);
const copying = race(
  { ours: () => game.snapshot(), copy: () => columns.map((column) => column.slice(0, COUNT + 1)) },
  { calls: 10, rounds: 31 },
);
costs('Snapshot of 10,000 shapes', copying.ours, 'copying the columns', copying.copy, 4);

function snapshotAndRestore() {
  let snapshot;
  const saving = time(() => (snapshot = game.snapshot()));
  for (let id = 1; id <= COUNT; id += 100) game.world.despawn(id);
  for (let i = 0; i < COUNT / 100; i++) addMover(game);
  return saving + time(() => game.restore(snapshot));
}
// The same components, with the same columns, in plain bitecs.
const components = game.world.stores
  .filter((store) => store.count > 0)
  .map((store) =>
    Object.fromEntries(
      Object.entries(store.columns).map(([name, column]) => [name, column.slice(0, COUNT + 1)]),
    ),
  );
const source = bitecs.createWorld();
for (let i = 0; i < COUNT; i++) bitecs.addEntity(source, ...components);
const serialize = createSnapshotSerializer(source, components);
const rounds = Array.from({ length: 9 }, () => {
  const deserialize = createSnapshotDeserializer(bitecs.createWorld(), components);
  return [median(Array.from({ length: 20 }, snapshotAndRestore)), time(() => deserialize(serialize()))];
});
faster(
  'Snapshot, and restore after 1% churn',
  median(rounds.map(([ours]) => ours)),
  "bitecs's serializer",
  median(rounds.map(([, theirs]) => theirs)),
  100,
);

const [kept, plain] = [movers({ history: true }), movers()];
const ticking = race({ kept: () => kept.run(4096), plain: () => plain.run(4096) });
costs('A tick with history', ticking.kept / 4096, 'without', ticking.plain / 4096, 1.1);

const crowded = {
  name: 'crowded',
  setup: (own) => Array.from({ length: 2000 }, () => addMover(own, 1800).with(Collider)),
};
const verifying = race(
  {
    verify: () => agree('The verdict', 1, Number(verifyGame(crowded).ok)),
    plain: () => createGame(crowded).run(600),
  },
  { rounds: 7, warmUp: 1 },
);
costs('Verifying 600 ticks of 2,000 moving colliders', verifying.verify, 'a plain run', verifying.plain, 6);

const session = createGame(dodgeball, { seed: 1, history: true });
const running = median(Array.from({ length: 120 }, () => time(() => play(session, 300))));
const random = seeded(1);
const seeks = Array.from({ length: 300 }, () => {
  const tick = Math.floor(random() * 36_000);
  // The best of three leaves out pauses for garbage collection, which belong to no one tick.
  return Math.min(
    ...[0, 1, 2].map(() => (session.seek(tick < 18_000 ? 36_000 : 0), time(() => session.seek(tick)))),
  );
});
costs(
  'The slowest of 300 seeks in ten minutes of DodgeBall',
  Math.max(...seeks),
  'running 300 ticks',
  running,
  1,
);

const used = () => (
  globalThis.gc(),
  globalThis.gc(),
  process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers
);
const hour = createGame(dodgeball, { seed: 1, history: true });
await new Promise(setImmediate);
const before = used();
play(hour, 216_000);
await new Promise(setImmediate);
amount(
  'An hour of DodgeBall: measured memory',
  (used() - before) / 2 ** 20,
  'MiB',
  hour.history.budget / 2 ** 20,
);
