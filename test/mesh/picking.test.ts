import { describe, expect, test, vi } from 'vitest';
import { blank, range, seeded } from '../support/index.js';
import { scan } from './scan.js';

/** A bumpy sheet of triangles and quads, 300 wide. */
function addSheet(mesh, random, cells, bump = 30) {
  const at = (i) => (i * 300) / cells - 150;
  const rows = range(cells + 1).map((j) =>
    range(cells + 1).map((i) => mesh.point(at(i), at(j), random.float(0, bump))),
  );
  for (let n = 0; n < cells * cells; n++) {
    const [i, j] = [n % cells, Math.floor(n / cells)];
    const [a, b, c, d] = [rows[j][i], rows[j][i + 1], rows[j + 1][i + 1], rows[j + 1][i]];
    for (const ring of random.int(2)
      ? [[a, b, c, d]]
      : [
          [a, b, c],
          [a, c, d],
        ])
      mesh.polygon(ring);
  }
}

function change({ mesh, camera3d }, random) {
  const spot = (size = 200) => range(3).map(() => random.float(-size, size));
  const any = () => random.pick([...mesh.points, ...mesh.lines, ...mesh.faces]);
  const fresh = () => mesh.point(...spot());
  const flag = () => random.int(2) === 0;
  if (mesh.faces.length < 10) addSheet(mesh, random, 9, random.pick([0, 30]));
  random.pick([
    () =>
      camera3d.orbit({
        yaw: random.float(0, 360),
        pitch: random.float(-90, 90),
        distance: random.pick([20, 150, 500]),
      }),
    () =>
      camera3d.set({
        mode: random.pick(['perspective', 'orthographic']),
        near: random.pick([0.01, 60]),
        scale: random.pick([0.3, 1, 4]),
      }),
    () => camera3d.set({ position: [0, 0, -500], rotation: [0, 0, random.pick([0, 33])] }),
    () =>
      mesh.set({
        cullBackFaces: flag(),
        showEdges: flag(),
        showPoints: flag(),
        pickRadius: random.pick([0, 3, 12]),
      }),
    () => any().move(...spot()),
    () => mesh.points.forEach((point) => point.move(...spot(9))),
    () => mesh.polygon(range(3 + random.int(4)).map(fresh)),
    () => mesh.line(random.pick(mesh.points), fresh()),
    () => mesh.point(...spot(random.pick([200, 1e6]))),
    () => random.pick([...mesh.points, ...mesh.faces]).remove(),
    () => range(20).forEach(() => (any().visible = random.int(3) === 0)),
    () => range(20).forEach(() => (random.pick(mesh.lines).lineWidth = random.float(0, 60))),
    () => random.int(6) === 0 && (mesh.clear(), addSheet(mesh, random, 5)),
  ])();
}

/** Returns how many picks found something. */
function expectAsScanned(game, random) {
  const expected = scan(game);
  let found = 0;
  for (let i = 0; i < 12; i++) {
    const [x, y] = random.pick(expected.corners) ?? [400, 300];
    const stray = random.pick([0, 3, 30]);
    const at = { x: x + random.float(-stray, stray), y: y + random.float(-stray, stray) };
    if (i === 0) Object.assign(at, { x: x + game.mesh.settings.pickRadius, y });
    const includeHidden = random.int(3) === 0;
    const ids = game.getElementsAt(at.x, at.y, { includeHidden }).map(({ id }) => id);
    expect(ids).toEqual(expected.pick(at, includeHidden, true));
    expect(game.getElementAt(at.x, at.y, { includeHidden })?.id).toBe(
      expected.pick(at, includeHidden, false)[0],
    );
    if (ids.length > 0) found++;
  }
  if (random.int(4) === 0) expect([...game.engine.stage.meshView.sorted()]).toEqual(expected.order());
  return found;
}

describe('picks and the order of drawing are those of a scan', () => {
  test.each(range(8))('through edits, ticks and restores, seed %i', (seed) => {
    const random = seeded(seed);
    const game = blank(({ mesh }) => addSheet(mesh, random, 10));
    let [snapshot, found] = [game.snapshot(), 0];
    for (let step = 0; step < 80; step++) {
      change(game, random);
      if (random.int(3) === 0) game.run(1);
      if (random.int(12) === 0) snapshot = game.snapshot();
      if (random.int(12) === 0) game.restore(snapshot);
      if (random.int(4) > 0) found += expectAsScanned(game, random);
    }
    expect(found).toBeGreaterThan(100);
  });

  test.each(range(3))('after a seek, seed %i', (seed) => {
    const game = blank((own) => own.system('change', () => change(own, seeded(seed * 1000 + own.tick))), {
      history: true,
    });
    const random = seeded(seed);
    game.run(90);
    const found = range(12).map(() => (game.seek(1 + random.int(90)), expectAsScanned(game, random)));
    expect(Math.max(...found)).toBeGreaterThan(0);
  });

  test('while the mesh grows past the room that the index has', () => {
    const random = seeded(1);
    const game = blank();
    for (let i = 0; i < 700; i++) {
      const point = game.mesh.point(random.float(-300, 300), random.float(-300, 300));
      expect(game.getElementsAt(400 + point.x, 300 - point.y)).toContain(point);
    }
  });
});

test.each([
  ['still', () => {}],
  ['orbited', ({ camera3d }) => camera3d.orbit({ yaw: 20, pitch: 10, distance: 500 })],
  ['dragged', ({ mesh }) => mesh.points[0].move(5, 5)],
])('a pick looks at few of the elements of a mesh that is %s, even with a far outlier', (_, act) => {
  const game = blank(({ mesh }) => (addSheet(mesh, seeded(1), 70, 2), mesh.point(1e7, 1e7, 1e7)), {
    capacity: 32768,
  });
  game.getElementAt(0, 0);
  act(game);
  const clip = vi.spyOn(game.engine.stage.projection, 'clip');
  expect(game.getElementAt(410, 310)).not.toBeNull();
  expect(clip.mock.calls.length).toBeLessThan(400);
});
