const pause = () => new Promise((resolve) => setTimeout(resolve, 8));
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Frames that let the compiler settle. Nothing is rasterized in them, which on software GL would take minutes. */
const WARM_UP = 120;

/** The median script time and whole time of an engine's `frame`, and the mean of the first. */
export async function timeFrames({ gl, frame }) {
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
  if (!pixels.some((value, i) => i % 4 === 0 && value > 60)) throw new Error(`Nothing was drawn.`);
  const scripts = samples.map(({ script }) => script);
  return {
    mean: scripts.reduce((sum, each) => sum + each) / scripts.length,
    script: median(scripts),
    whole: median(samples.map(({ whole }) => whole)),
  };
}
