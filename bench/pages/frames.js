// Times one frame of a scene at 800 by 600. Each engine is driven through its ordinary objects: see engines.js.
import { ENGINES } from './engines.js';
import { SCENES } from './scenes.js';

const pause = () => new Promise((resolve) => setTimeout(resolve, 8));
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Frames that let the compiler settle. Nothing is rasterized in them, which on software GL would take minutes. */
const WARM_UP = 120;

window.measure = async (options) => {
  const { gl, frame } = await ENGINES[options.engine](options, (api) => SCENES[options.scene](api, options));
  const pixels = new Uint8Array(4 * 64 * 64);
  const read = () => gl.readPixels(368, 268, 64, 64, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  Object.assign(gl, { drawElements() {}, drawArrays() {}, drawArraysInstanced() {} });
  for (let n = 0, began = performance.now(); n < WARM_UP && performance.now() - began < 1500; n++) {
    frame();
    if (n % 10 === 9) read();
  }
  for (const name of ['drawElements', 'drawArrays', 'drawArraysInstanced']) delete gl[name];
  const samples = [];
  for (let n = 0, began = performance.now(); n < 8 || (n < 42 && performance.now() - began < 1500); n++) {
    await pause();
    const start = performance.now();
    frame();
    const script = performance.now() - start;
    read();
    // The first frames compile shaders.
    if (n >= 2) samples.push({ script, whole: performance.now() - start });
  }
  if (!pixels.some((value, i) => i % 4 === 0 && value > 60))
    throw new Error(`${options.engine} drew nothing.`);
  const scripts = samples.map(({ script }) => script);
  return {
    mean: scripts.reduce((sum, each) => sum + each) / scripts.length,
    script: median(scripts),
    whole: median(samples.map(({ whole }) => whole)),
  };
};
