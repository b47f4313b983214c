// Each contender shows the same torus at 800 by 600, and is timed over a tick and a frame.
import * as THREE from 'three';
import { mount } from '../../dist/browser/index.js';
import { orbitAt, torus } from '../torus.js';

const container = document.querySelector('div');

async function escapement({ faces, quads, settings, opacity, mode, motion, picks, renderer = 'webgl2' }) {
  function setup(game) {
    const model = game.mesh.set({ flatShading: true, ...settings }).loadObj(torus(faces, quads).obj);
    if (opacity) for (const face of model.faces) face.opacity = opacity;
    game.camera3d.set({ mode }).orbit(orbitAt(0));
    game.system('change', () => {
      if (motion === 'orbit') game.camera3d.orbit(orbitAt(game.tick));
      if (motion === 'drag') model.points[0].move(0, game.tick & 1 ? 5 : -5);
      if (picks) game.getElementAt(390 + (game.tick % 20), 400);
    });
  }
  const view = await mount({ name: 'bench', background: 'black', capacity: 400_000, setup }, container, {
    renderer,
    autoStart: false,
  });
  return {
    context: view.canvas.getContext(renderer === 'webgl2' ? renderer : '2d'),
    frame: () => (view.game.run(1), view.render()),
  };
}

/** One indexed geometry and a depth buffer, as three.js is meant to be used. It sorts no faces, and its edges are jagged. */
function three({ faces, motion }) {
  const { positions, cells } = torus(faces);
  const geometry = new THREE.BufferGeometry().setIndex(cells.flat());
  geometry.setAttribute('position', new THREE.Float32BufferAttribute(positions.flat(), 3));
  const material = new THREE.MeshLambertMaterial({ flatShading: true, side: THREE.DoubleSide });
  const scene = new THREE.Scene().add(
    new THREE.Mesh(geometry, material),
    new THREE.AmbientLight(),
    new THREE.DirectionalLight(),
  );
  const camera = new THREE.PerspectiveCamera((2 * Math.atan(300 / 500) * 180) / Math.PI, 800 / 600, 1, 5000);
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(800, 600);
  container.append(renderer.domElement);
  let tick = 0;
  function frame() {
    const { yaw, pitch, distance } = orbitAt(motion === 'orbit' ? tick++ : 0);
    camera.position.setFromSphericalCoords(distance, ((90 - pitch) * Math.PI) / 180, (yaw * Math.PI) / 180);
    camera.lookAt(0, 0, 0);
    renderer.render(scene, camera);
  }
  return { context: renderer.getContext(), frame };
}

window.measure = async (options) => {
  const { context, frame } = await { escapement, three }[options.engine](options);
  let pixels = new Uint8Array(4 * 32 * 32);
  const samples = [];
  // At least twelve frames, and up to forty in three seconds. The first half is warm-up.
  for (let n = 0, began = performance.now(); n < 12 || (n < 40 && performance.now() - began < 3000); n++) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    const start = performance.now();
    frame();
    const script = performance.now() - start;
    if (context.readPixels) context.readPixels(384, 184, 32, 32, context.RGBA, context.UNSIGNED_BYTE, pixels);
    else pixels = context.getImageData(384, 384, 32, 32).data;
    samples.push({ script, whole: performance.now() - start });
  }
  // Edges and points may hide every face of so fine a mesh, and they are as black as the background.
  if (options.settings?.showEdges !== true && !pixels.some((value, i) => i % 4 === 0 && value > 20))
    throw new Error(`${options.engine} drew nothing.`);
  const middle = (key) =>
    samples
      .slice(samples.length >> 1)
      .map((sample) => sample[key])
      .sort((a, b) => a - b)[samples.length >> 2];
  return { script: middle('script'), whole: middle('whole') };
};
