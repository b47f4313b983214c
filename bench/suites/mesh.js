import * as THREE from 'three';
import { withPage } from '../browser.js';
import { agree, amount, blank, costs, faster, race, seeded } from '../measure.js';
import { orbitAt, torus } from '../torus.js';

const { PerspectiveCamera, Vector3 } = THREE;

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

const BARE = { showEdges: false, showPoints: false };
const SPOTS = Array.from({ length: 20 }, (_, i) => [200 + i * 20, 380]);

/** Each call picks at every spot, and returns how many were on the torus. */
function pickOurs(faces, settings, orbits) {
  const scene = fresh();
  const { mesh, camera3d } = scene;
  mesh.set(settings).loadObj(torus(faces).obj);
  camera3d.orbit(orbitAt(0));
  return () =>
    SPOTS.filter(([x, y], i) => {
      if (orbits) camera3d.orbit(orbitAt(i));
      return scene.getElementAt(x, y);
    }).length;
}

/** The raycaster that three.js comes with, which tests every triangle. */
function pickThree(faces) {
  const { positions, cells } = torus(faces);
  const geometry = new THREE.BufferGeometry().setIndex(cells.flat());
  geometry.setAttribute('position', new THREE.Float32BufferAttribute(positions.flat(), 3));
  const model = new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ side: THREE.DoubleSide }));
  const { pitch, distance } = orbitAt(0);
  camera.position.setFromSphericalCoords(distance, ((90 - pitch) * Math.PI) / 180, 0);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  const caster = new THREE.Raycaster();
  return () =>
    SPOTS.filter(([x, y]) => {
      caster.setFromCamera(new THREE.Vector2(x / 400 - 1, 1 - y / 300), camera);
      return caster.intersectObject(model).length > 0;
    }).length;
}

const SIZES = [7000, 70_000];
const [few, many] = SIZES.map((faces) => {
  const contenders = {
    still: pickOurs(faces, BARE, false),
    orbit: pickOurs(faces, BARE, true),
    nodes: pickOurs(faces, {}, true),
    three: pickThree(faces),
  };
  agree('the spots on the torus', contenders.still(), contenders.three());
  const times = race(contenders, { warmUp: 10 });
  for (const key in times) times[key] /= SPOTS.length;
  faster(`Pick among ${faces.toLocaleString('en')} faces`, times.still, "three.js's Raycaster", times.three);
  return times;
});
costs('Pick among 70,000 faces, still', many.still, '7,000', few.still, 3);
costs('The same, after each move of the camera', many.orbit, '7,000', few.orbit, 3);
// Ten times as many points and lines lie within the pick's radius, and each is tested for a face that covers it.
costs('The same, with edges and points', many.nodes, '7,000', few.nodes);

await withPage('bench/pages/mesh.js', async (measure) => {
  for (const faces of SIZES) {
    for (const motion of ['still', 'orbit']) {
      const mine = await measure({ engine: 'escapement', faces, motion, settings: BARE });
      const theirs = await measure({ engine: 'three', faces, motion });
      const title = `${faces.toLocaleString('en')} faces, ${motion}`;
      costs(`${title}: script`, mine.script, 'three.js', theirs.script);
      costs(`${title}: whole frame`, mine.whole, 'three.js, jagged', theirs.whole);
    }
  }
  for (const [name, options] of Object.entries({
    'orbit, with edges and points': { settings: { showEdges: true } },
    'orbit, with edges, points and a pick': { settings: { showEdges: true }, picks: true },
    'orbit, culled': { settings: { ...BARE, cullBackFaces: true } },
    'orbit, as quads': { quads: true },
    'orbit, translucent': { opacity: 0.5 },
    'orbit, orthographic': { mode: 'orthographic' },
    'one point dragged': { motion: 'drag' },
  })) {
    const { script } = await measure({
      engine: 'escapement',
      faces: 70_000,
      motion: 'orbit',
      settings: BARE,
      ...options,
    });
    amount(`70,000 faces, ${name}: script`, script, 'ms');
  }
});
