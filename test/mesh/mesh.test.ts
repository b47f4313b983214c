import { Collider, vec3 } from 'escapement';
import { Euler, OrthographicCamera, PerspectiveCamera, Triangle, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { blank, expectClose, expectRefusal, range, seeded } from '../support/index.js';

const EVENTS = ['nodeUpdated', 'nodeDeleted', 'parentUpdated', 'parentDeleted'];

/** Two triangles, abc and acd, whose every element logs its events. */
function square() {
  const game = blank();
  const { mesh } = game;
  const [a, b, c, d] = [
    [0, 0],
    [40, 0],
    [40, 30],
    [0, 30],
  ].map(([x, y], i) => Object.assign(mesh.point(x, y), { name: 'abcd'[i] }));
  const [abc, acd] = [mesh.triangle(a, b, c), mesh.triangle(a, c, d)];
  const log = [];
  for (const element of [...mesh.points, ...mesh.lines, ...mesh.faces]) {
    const name =
      element.name ??
      (element.points ?? element.nodes)
        .map((point) => point.name)
        .sort()
        .join('');
    for (const type of EVENTS) element.on(type, () => log.push(`${type} ${name}`));
  }
  const heard = (type) => log.filter((entry) => entry.startsWith(type)).map((entry) => entry.split(' ')[1]);
  return { game, mesh, a, b, c, d, abc, acd, log, heard };
}

describe('propagation', () => {
  test('faces share their lines, and values are right before the tick', () => {
    const { mesh, a, b, c, abc, acd } = square();
    expect([mesh.lines.length, mesh.line(c, a).parents, abc.area, abc.perimeter, abc.normal]).toEqual([
      5,
      [abc, acd],
      600,
      120,
      { x: 0, y: 0, z: 1 },
    ]);
    b.move(40, 0);
    expect([abc.area, mesh.line(a, b).length]).toEqual([1200, 80]);
    expect(mesh.triangle(...abc.nodes).points).toEqual([a, b, c]);
  });

  test('changes merge: lines and then faces hear once, and are recomputed once', () => {
    const { game, a, b, log } = square();
    for (const point of [a, b, a]) point.move(1, 1);
    game.run(2);
    expect(log.map((entry) => entry.split(' ')[1].length)).toEqual([2, 2, 2, 2, 3, 3]);
    expect([new Set(log).size, game.engine.stage.meshPropagation.recomputed]).toEqual([6, 6]);
  });

  test('a face passes its change down, and on to its neighbours', () => {
    const { game, b, abc, heard } = square();
    abc.rotate(90, { pivot: [0, 0, 0] }).move(0, 0, 5);
    game.run(1);
    expectClose([b.x, b.y, b.z], [0, 40, 5]);
    expect(heard('parentUpdated')).toEqual(['ab', 'bc', 'ac', 'a', 'b', 'c']);
    expect(heard('nodeUpdated').slice(-2).sort()).toEqual(['abc', 'acd']);
  });

  test('removing a point removes what needs it, and nothing else', () => {
    const { game, mesh, b, acd, heard } = square();
    b.remove();
    game.run(1);
    expect([mesh.points.length, mesh.lines.length, mesh.faces]).toEqual([3, 3, [acd]]);
    expect(heard('nodeDeleted')).toEqual(['ab', 'bc', 'abc']);
  });

  test('removing a face spares shared nodes, and its lines cannot go first', () => {
    const { game, mesh, a, b, c, d, abc, heard } = square();
    expectRefusal(game, () => mesh.line(a, b).remove(), 'in-use');
    abc.remove();
    game.run(1);
    expect([mesh.points, mesh.lines.length]).toEqual([[a, c, d], 3]);
    expect(heard('parentDeleted').sort()).toEqual(['a', 'ab', 'ac', 'b', 'bc', 'c']);
  });

  test('listeners may edit the mesh, and can be detached', () => {
    const { game, a, d, abc, acd } = square();
    let calls = 0;
    const listener = () => (calls++, a.move(1, 0), d.remove());
    abc.on('nodeUpdated', listener);
    a.move(1, 0);
    game.run(3);
    abc.off('nodeUpdated', listener);
    game.run(3);
    expect([calls, a.x, acd.alive]).toEqual([3, 4, false]);
  });

  test('bad elements are refused', () => {
    const { game, mesh, a, b, c, d } = square();
    const loose = [mesh.line(a, b), mesh.line(b, c), mesh.line(c, d)];
    for (const bad of [
      () => mesh.line(a, a),
      () => mesh.triangle(...loose),
      () => mesh.triangle(a, b, loose[0]),
      () => mesh.polygon([a, b]),
      () => mesh.point(NaN, 0),
      () => a.moveTo(1, 2, Infinity),
    ]) {
      expectRefusal(game, bad, 'invalid-value');
    }
  });

  test('a concave face has the right area and centroid', () => {
    const { mesh } = blank();
    const face = mesh.polygon(
      [
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
        [0, 0],
        [2, 0],
      ].map(([x, y]) => mesh.point(x, 7, y)),
    );
    expectClose([face.area, face.perimeter, face.centroid, face.normal], [3, 8, 5 / 6, 7, 5 / 6, 0, -1, 0]);
  });

  test.each(range(8))('after random edits every value is fresh and no link dangles (seed %d)', (seed) => {
    const [game, random] = [blank(), seeded(seed)];
    const { mesh } = game;
    const place = () => range(3).map(() => random.int(5) + random.float(0, 0.012));
    const some = (count) => [...new Set(range(count).map(() => random.pick(mesh.points)))];
    let snapshot = game.snapshot();
    const edits = [
      () => ((points) => points.length === 3 && mesh.triangle(...points))(some(3)),
      () => ((points) => points.length >= 3 && mesh.polygon(points))(some(5)),
      () => ((points) => points.length === 2 && mesh.line(...points))(some(2)),
      () => random.pick(mesh.points).moveTo(...place()),
      () => random.pick(mesh.faces)?.rotate(30, { axis: [1, 2, 3] }),
      () =>
        random
          .pick([...mesh.points, ...mesh.faces, ...mesh.lines.filter((line) => line.parents.length === 0)])
          .remove(),
      () => game.run(1),
      () => (random.int(3) ? (snapshot = game.snapshot()) : game.restore(snapshot)),
    ];
    for (let n = 0; n < 150; n++) {
      const wanted = vec3.of(...place());
      const near = mesh.points
        .filter((point) => vec3.distance(point, wanted) <= 0.01)
        .sort((a, b) => vec3.distance(a, wanted) - vec3.distance(b, wanted));
      const found = mesh.findOrCreatePoint(wanted.x, wanted.y, wanted.z);
      expect(near[0] ? found === near[0] : vec3.equals(found, wanted)).toBe(true);
      random.pick(edits)();
      const all = [...mesh.points, ...mesh.lines, ...mesh.faces];
      expect(all.length).toBe(game.world.count);
      expect(
        all.every(
          (own) =>
            own.nodes.every((node) => node.parents.includes(own)) &&
            own.parents.every((parent) => parent.nodes.includes(own)),
        ),
      ).toBe(true);
      expectClose(
        mesh.lines.map((line) => line.length),
        mesh.lines.map((line) => vec3.distance(...line.nodes)),
      );
      for (const face of mesh.faces.filter((each) => each.type === 'meshTriangle')) {
        const triangle = new Triangle(...face.points.map((point) => new Vector3().copy(point)));
        expectClose(
          [face.area, face.centroid, face.normal],
          [triangle.getArea(), triangle.getMidpoint(new Vector3()), triangle.getNormal(new Vector3())],
          1e-7,
        );
      }
    }
    mesh.clear();
    expect(game.world.count).toBe(0);
  });
});

describe('projection', () => {
  test.each(['perspective', 'orthographic'])('agrees with three.js for random %s cameras', (mode) => {
    const [game, random] = [blank(), seeded(1)];
    const { camera3d } = game;
    const triple = (size) => range(3).map(() => random.float(-size, size));
    const point = game.mesh.point(0, 0);
    let seen = 0;
    for (let n = 0; n < 300; n++) {
      const [position, rotation, focalLength, scale] = [
        triple(100),
        triple(180),
        random.float(200, 900),
        random.float(0.5, 3),
      ];
      camera3d.set({ position, rotation, focalLength, scale, mode, near: 5 });
      const fov = (Math.atan(300 / scale / focalLength) * 360) / Math.PI;
      const camera =
        mode === 'perspective'
          ? new PerspectiveCamera(fov, 4 / 3, 5, 1e4)
          : new OrthographicCamera(-400 / scale, 400 / scale, 300 / scale, -300 / scale, 5, 1e4);
      // three.js looks along −z, so the scene is mirrored in z.
      camera.position.set(position[0], position[1], -position[2]);
      camera.setRotationFromEuler(
        new Euler(...rotation.map((angle, i) => ((i < 2 ? -angle : angle) * Math.PI) / 180), 'ZYX'),
      );
      camera.updateMatrixWorld();
      const [x, y, z] = triple(200);
      const expected = new Vector3(x, y, -z).project(camera);
      const actual = camera3d.project(x, y, z);
      expect(actual === null).toBe(Math.abs(expected.z) > 1);
      if (!actual) continue;
      seen++;
      expectClose(actual, [400 + expected.x * 400, 300 - expected.y * 300], 1e-6);
      expectClose(camera3d.unproject(actual.x, actual.y, { point: [x, y, z] }), [x, y, z], 1e-6);
      expect(game.getElementAt(actual.x, actual.y) ?? point.moveTo(x, y, z)).toBe(
        game.getElementAt(actual.x, actual.y),
      );
    }
    expect(seen).toBeGreaterThan(100);
  });

  test('orbit and lookAt put their target in the middle, with y up', () => {
    const { camera3d } = blank();
    expectClose(
      [camera3d.project(10, 20, 0), camera3d.toStage(10, 20), camera3d.toCartesian(410, 280)],
      [410, 280, 410, 280, 10, 20],
    );
    for (const aim of [
      () => camera3d.orbit({ target: [5, 6, 7], yaw: 130, pitch: 40, distance: 90 }),
      () => camera3d.set({ position: [-70, -20, 50] }).lookAt([5, 6, 7]),
    ]) {
      aim();
      expectClose([camera3d.project(5, 6, 7), camera3d.project(5, 9, 7).x], [400, 300, 400]);
      expect(camera3d.project(5, 9, 7).y).toBeLessThan(300);
    }
  });

  test('what crosses the near plane is clipped, and not turned inside out', () => {
    const game = blank();
    const { mesh } = game;
    const floor = mesh.triangle(
      mesh.point(-900, -50, 500),
      mesh.point(900, -50, 500),
      mesh.point(0, -50, -5000),
    );
    expect([game.getElementAt(400, 590), game.getElementAt(400, 200)]).toEqual([floor, null]);
  });
});

describe('picking and contacts', () => {
  test('a point beats its lines, they beat their face, and nothing hidden wins', () => {
    const { game, mesh, a, c, abc, acd } = square();
    const behind = mesh.point(30, 5, 10);
    const at = (x, y) => game.getElementAt(400 + x, 300 - y);
    expect([at(1, 1), at(20, 15), at(29.4, 4.9), at(5, 20), at(90, 0)]).toEqual([
      a,
      mesh.line(a, c),
      abc,
      acd,
      null,
    ]);
    expect(game.getElementsAt(429.4, 295.1)).toEqual([abc, behind]);
    abc.visible = false;
    expect(at(29.4, 4.9)).toBe(behind);
  });

  test('the nearer face wins where the pointer is, unless it is culled', () => {
    const game = blank();
    const { mesh } = game;
    const [left, right] = [1, -1].map((tilt) =>
      mesh.triangle(mesh.point(-99, -99, -99 * tilt), mesh.point(99, -99, 99 * tilt), mesh.point(0, 99, 0)),
    );
    expect([game.getElementAt(380, 330), game.getElementAt(420, 330)]).toEqual([left, right]);
    mesh.set({ cullBackFaces: true });
    expect(game.getElementAt(380, 330)).toBe(null);
  });

  test('the mesh lies among the shapes where it was begun, and collides as projected', () => {
    const game = blank();
    const [back, axes, front] = [
      game.add.circle({ x: 450, y: 300, radius: 9 }),
      game.mesh.axes(),
      game.add.circle({ x: 450, y: 300, radius: 5 }),
    ];
    expect(game.getElementsAt(450, 300)).toEqual([front, axes[0], back]);
    for (const each of [axes[0], front]) each.with(Collider);
    expect(
      [
        [0, 0, -500],
        [0, 50, -500],
      ].map((position) => (game.camera3d.set({ position }), game.run(1), game.contacts.count)),
    ).toEqual([1, 0]);
  });
});
