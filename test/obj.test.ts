import { readFileSync } from 'node:fs';
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js';
import { expect, test } from 'vitest';
import { blank, ENCODINGS, expectRefusal } from './support/index.js';

const house = readFileSync('test/fixtures/house.obj', 'utf8');
const CANONICAL = 'v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 1 3 0\nv 1 4 0\nf 1 2 3 4\nf 4 3 5\nl 5 6\n';

test.each(Object.keys(ENCODINGS))('a model loads as %s', (encoding) => {
  const { mesh } = blank();
  const { points, faces } = mesh.loadObj(ENCODINGS[encoding](house));
  expect([points.length, faces.map((face) => face.area), mesh.lines.length]).toEqual([6, [4, 1], 7]);
  expect(mesh.exportObj()).toBe(CANONICAL);
});

test('an export is read by three.js as the same triangle', () => {
  const { mesh } = blank();
  mesh.triangle(mesh.point(0.5, -1e-7, 3), mesh.point(1e21, 0), mesh.point(0, 2));
  expect(new OBJLoader().parse(mesh.exportObj()).children[0].geometry.attributes.position.array).toEqual(
    Float32Array.of(0.5, -1e-7, 3, 1e21, 0, 0, 0, 2, 0),
  );
});

test('faces may refer ahead, repeat a corner or have a keyhole', () => {
  const { mesh } = blank();
  const { faces } = mesh.loadObj(
    'f 1 2 2 3 1\nf 1 1 2\nv 0 0 0\nv 9 0 0\nv 0 9 0\nv 1 1 0\nv 1 2 0\nv 2 1 0\nf 1 2 3 1 4 5 6 4',
  );
  expect(faces.map((face) => face.area)).toEqual([40.5, 40]);
  for (const face of faces) face.remove();
  expect(mesh.points).toEqual([]);
});

test.each([
  ['v 0 0', /line 2: a vertex needs/],
  ['v 0,5 0 0', /line 2: "0,5"/],
  ['v 1e999 0 0', /line 2: "1e999"/],
  ['\n\nf 1 1 9', /line 4: there is no vertex 9/],
  ['f 0 1 1', /line 2: "0"/],
  ['f -2 1 1', /line 2: "-2"/],
  ['f 1 \\\n x 1', /line 2: "x"/],
  ['f 1 1', /line 2: "f" needs/],
  ['\0', /not text/],
])('%j is refused with its line', (text, message) => {
  const game = blank();
  expectRefusal(game, () => game.mesh.loadObj(`v 0 0 0\n${text}`), 'invalid-obj', message);
});

test('a model that does not fit adds nothing', () => {
  const [small, exact] = [14, 15].map((capacity) => blank(undefined, { capacity }));
  expectRefusal(small, () => small.mesh.loadObj(house), 'capacity');
  expectRefusal(small, () => small.mesh.loadObj(new Uint8Array(65 << 20)), 'limit');
  expect(exact.mesh.loadObj(house).faces.length).toBe(2);
});
