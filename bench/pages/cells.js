// A grid in which every cell changes, shown by the engine and by the least that a page could do.
import { mount } from '../../dist/browser/index.js';
import { lab } from '../../dist/plugins/lab/index.js';

const SIDE = 1000;
const pause = () => new Promise((resolve) => setTimeout(resolve, 8));
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
const container = document.querySelector('div');

function bare(values, words) {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  const context = document.body.appendChild(canvas).getContext('2d');
  const image = context.createImageData(SIDE, SIDE);
  const pixels = new Uint32Array(image.data.buffer);
  const paint = (from, table, to) => {
    for (let i = 0; i < from.length; i++) to[i] = table[from[i]];
  };
  return {
    show: () => (paint(values, words, pixels), context.putImageData(image, 0, 0)),
    read: () => context.getImageData(0, 0, 1, 1).data[0],
  };
}

window.measure = async ({ renderer, shown }) => {
  container.style.cssText = `width:${shown}px;height:${shown}px`;
  const reds = Array.from({ length: 16 }, (_, i) => i * 16);
  let values;
  const setup = (game) =>
    void ({ values } = game
      .use(lab())
      .cells({ columns: SIDE, rows: SIDE, palette: reds.map((red) => red << 16) }));
  const definition = { name: 'bench', width: SIDE, height: SIDE, plugins: [lab()], setup };
  const view = await mount(definition, container, { renderer, autoStart: false });
  window.requestAnimationFrame = () => 0;
  if (view.canvas.width !== shown) throw new Error(`The canvas is ${view.canvas.width} pixels wide.`);
  const context = view.canvas.getContext(renderer === 'webgl2' ? 'webgl2' : '2d');
  const pixel = new Uint8Array(4);
  const read = () =>
    renderer === 'webgl2'
      ? (context.readPixels(0, shown - 1, 1, 1, context.RGBA, context.UNSIGNED_BYTE, pixel), pixel[0])
      : context.getImageData(0, 0, 1, 1).data[0];
  const contenders = [
    { show: () => view.render(), read },
    bare(
      values,
      Uint32Array.from(reds, (red) => 0xff000000 + red),
    ),
  ];
  const samples = contenders.map(() => ({ script: [], whole: [] }));
  for (let i = 0; i < values.length; i++) values[i] = Math.imul(i * i, 0x9e3779b1) >>> 28;
  // The corner that is read back must be of one colour, even when it is smoothed.
  for (let row = 0; row < 4; row++) values.fill(0, row * SIDE, row * SIDE + 4);
  for (let round = -10; round < 31; round++)
    for (const [n, contender] of contenders.entries()) {
      await pause();
      for (let i = 0; i < values.length; i++) values[i] = (values[i] + 1) & 15;
      const start = performance.now();
      contender.show();
      const script = performance.now() - start;
      if (Math.abs(contender.read() - reds[values[0]]) > 1) throw new Error('The wrong colour was drawn.');
      if (round < 0) continue;
      samples[n].whole.push(performance.now() - start);
      samples[n].script.push(script);
    }
  return samples.map(({ script, whole }) => ({ script: median(script), whole: median(whole) }));
};
