import { readFileSync } from 'node:fs';
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js';
import { expect, test } from 'vitest';
import { blank, blankUnderRules1, ENCODINGS, expectRefusal } from '../support/index.js';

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

const OTHER_FORMATS = [
  ['<!DOCTYPE html>\n<title>404</title>', /an HTML page/],
  ['\n<html><pre>\nv 0 0 0\n</pre>', /an HTML page/],
  ['<?xml version="1.0"?><COLLADA/>', /XML/],
  ['solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nendsolid', /an STL file/],
  ['ply\nformat ascii 1.0\nend_header\n0 0 0', /a PLY file/],
  ['{ "asset": { "version": "2.0" } }', /JSON/],
  ['# Blender MTL\nnewmtl red\nKd 1 0 0', /an MTL file/],
  ['version https://git-lfs.github.com/spec/v1\nsize 9', /Git LFS/],
  ['OFF\n3 1 0', /line 1: "OFF" is not an OBJ statement/],
  ['404: Not Found', /line 1: "404:"/],
];

test.each(OTHER_FORMATS)('%j is refused, but is a model with no faces under rules 1', (text, message) => {
  const game = blank();
  for (const encode of Object.values(ENCODINGS))
    expectRefusal(game, () => game.mesh.loadObj(encode(text)), 'invalid-obj', message);
  expect(blankUnderRules1().mesh.loadObj(text).faces).toEqual([]);
});

test.each(['', 'solid a', 'S\0T\0L\0'])('a binary STL with the header %j is refused', (header) => {
  const game = blank();
  const bytes = Buffer.alloc(134);
  bytes.write(header);
  bytes[80] = 1;
  expectRefusal(game, () => game.mesh.loadObj(bytes), 'invalid-obj', /not text.*STL/);
});

test.each([
  ['', 0],
  ['# nothing\n\n', 0],
  ['mtllib a.mtl\no Empty\n', 0],
  ['units mm\nv 0 0 0\nvc 1 1 1', 1],
])('%j is OBJ', (text, count) => expect(blank().mesh.loadObj(text).points.length).toBe(count));

test('the error for too little capacity has the whole number, but the old one under rules 1', () => {
  for (const capacity of [1, 7, 8, 14]) {
    const game = blank(undefined, { capacity });
    expectRefusal(game, () => game.mesh.loadObj(house), 'capacity', /: 15 more would not fit beside 0 /);
  }
  const old = blankUnderRules1();
  expectRefusal(old, () => old.mesh.loadObj(`${'v 0 0 0\n'.repeat(5000)}f 1 2 3`), 'capacity', /5001 more/);
});

test('a model can take the place of the mesh, and if it cannot, the mesh stays', () => {
  const game = blank(undefined, { capacity: 16 });
  const { mesh } = game;
  game.add.group();
  mesh.axes();
  const replace = (text) => mesh.loadObj(text, { replace: true });
  expectRefusal(game, () => replace(`${house}\nv 0 0 0`), 'capacity', /16 more would not fit beside 1 /);
  expectRefusal(game, () => replace('v 1'), 'invalid-obj');
  replace(house);
  expect([mesh.points.length, mesh.lines.length, mesh.faces.length]).toEqual([6, 7, 2]);
});

test('a right-handed model faces the camera, and is exported as it came', () => {
  const { mesh } = blank();
  const text = 'v 0 0 5\nv 1 0 5\nv 1 1 5\nv 0 1 5\nv 0 0 0\nf 1 2 3 4\nl 1 5\n';
  const { points, faces } = mesh.loadObj(text, { rightHanded: true });
  expect([points.map(({ z }) => z), faces[0].normal]).toEqual([[-5, -5, -5, -5, 0], { x: 0, y: 0, z: -1 }]);
  expect(mesh.exportObj({ rightHanded: true })).toBe(text);
});
