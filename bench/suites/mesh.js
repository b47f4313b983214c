import { PerspectiveCamera, Vector3 } from 'three';
import { agree, blank, costs, faster, race, seeded } from '../measure.js';

const fresh = () => blank({ capacity: 400_000 });

/** A sheet of triangles, 100 cells wide. */
function build(game, triangles) {
  const at = (x, y) => game.mesh.findOrCreatePoint(x, y, (x * y) % 3);
  for (let i = 0; i < triangles / 2; i++) {
    const [x, y] = [i % 100, Math.floor(i / 100)];
    const [a, b, c, d] = [at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)];
    game.mesh.triangle(a, b, c);
    game.mesh.triangle(a, c, d);
  }
  return game;
}

function nudge(triangles) {
  const game = build(fresh(), triangles);
  const point = game.mesh.findOrCreatePoint(50, 2, 1);
  game.system('nudge', () => point.move(0, 0, game.tick & 1 ? 1 : -1));
  return () => game.run(1);
}
const tick = race({ small: nudge(1000), large: nudge(100_000) }, { calls: 5000 });
costs('Move a point and tick, 100,000 triangles', tick.large, '1,000', tick.small, 2);

const JOBS = {
  Build: (triangles) => ({ prepare: fresh, run: (game) => build(game, triangles) }),
  'Load OBJ'(triangles) {
    const text = build(fresh(), triangles).mesh.exportObj();
    return { prepare: fresh, run: (game) => game.mesh.loadObj(text) };
  },
  'Delete face by face': (triangles) => ({
    prepare: () => build(fresh(), triangles).mesh.faces,
    run: (faces) => faces.forEach((face) => face.remove()),
  }),
};
for (const [name, job] of Object.entries(JOBS)) {
  const ms = race({ small: job(10_000), large: job(100_000) }, { rounds: 5, warmUp: 1 });
  costs(`${name}, 100,000 triangles`, ms.large, '10,000', ms.small, 15);
}

const game = fresh();
const random = seeded(1);
const points = Array.from(
  { length: 100_000 },
  () => new Vector3(random() * 200 - 100, random() * 200 - 100, random() * 200 - 100),
);
for (const { x, y, z } of points) game.mesh.point(x, y, -z);
const camera = new PerspectiveCamera((2 * Math.atan(300 / 500) * 180) / Math.PI, 800 / 600, 0.1, 5000);
const [scratch, out] = [new Vector3(), new Float64Array(points.length * 2)];
function three() {
  camera.position.z = 500;
  camera.updateMatrixWorld();
  for (let i = 0; i < points.length; i++) {
    scratch.copy(points[i]).project(camera);
    out[i * 2] = 400 + scratch.x * 400;
    out[i * 2 + 1] = 300 - scratch.y * 300;
  }
}
function ours() {
  game.camera3d.set({ position: [0, 0, -500] });
  game.run(1);
}
const ms = race({ ours, three }, { calls: 10 });
agree('the last point', game.engine.stage.meshView.outline(points.length)[0], out.at(-2), 1e-9);
faster('Project 100,000 points, as a whole tick', ms.ours, 'three.js', ms.three, 2);
