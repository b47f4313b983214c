import { expect, test } from 'vitest';
import { blank } from '../support/index.js';

function scene() {
  const game = blank();
  const { mesh } = game;
  const face = mesh.triangle(mesh.point(0, 0), mesh.point(90, 0), mesh.point(0, 90));
  const [{ layer }] = game.engine.stage.data.extensions.shown;
  return { game, face, layer, rect: game.add.rect({ width: 9, height: 9 }), snapshot: game.snapshot() };
}

test.each([
  ['a move', ({ face }) => face.points[0].move(1, 0)],
  ['a new point', ({ game }) => game.mesh.point(5, 5)],
  ['a removal', ({ face }) => face.points[0].remove()],
  ['the camera', ({ game }) => game.camera3d.set({ scale: 2 })],
  ['a setting', ({ game }) => game.mesh.set({ flatShading: true })],
  ['a fill', ({ face }) => (face.fill = 'red')],
  ['an opacity', ({ face }) => (face.opacity = 0.5)],
  ['a width', ({ face }) => (face.nodes[0].lineWidth = 4)],
  ['hiding', ({ face }) => (face.points[0].visible = false)],
  ['a restore', ({ game, snapshot }) => game.restore(snapshot)],
])('the look changes with %s', (_, act) => {
  const parts = scene();
  const { look } = parts.layer;
  act(parts);
  expect(parts.layer.look).toBeGreaterThan(look);
});

test('the look outlasts ticks, picks and changes to shapes', () => {
  const { game, layer, rect } = scene();
  const { look } = layer;
  Object.assign(rect, { fill: 'red', visible: false, x: 5 });
  game.camera.zoom = 2;
  game.getElementAt(410, 290);
  game.run(3);
  expect(layer.look).toBe(look);
});
