import { Collider } from '../components/collision.js';
import { GROUP } from '../components/shape.js';
import type { Insides } from '../game/runtime.js';
import { END, HEADER, RADIUS } from '../spatial/pieces.js';
import { STRIDE } from '../spatial/placements.js';
import type { Contacts } from '../systems/collision/contact-list.js';
import type { Context, Section } from './context.js';
import { h } from './dom.js';
import { brushOf, createPluginSwitches } from './plugin-overlays.js';

type Pen = CanvasRenderingContext2D;
/** Adds outlines to the current path. `place` first sets the transform for an entity's layer. */
type Tracer = (
  scene: Insides & { readonly contacts: Contacts },
  pen: Pen,
  place: (id: number) => void,
) => void;

function traceBody({ stage: { bodies } }: Insides, pen: Pen, id: number): void {
  for (let at = bodies.build(id), { data } = bodies.pieces; at < bodies.builtEnd; at = data[at + END]) {
    const first = at + HEADER;
    const end = data[at + END];
    const radius = data[at + RADIUS];
    const round = end === first + 4;
    pen.moveTo(
      data[first] + radius * (round ? 1 : data[end - 2]),
      data[first + 1] + (round ? 0 : radius * data[end - 1]),
    );
    if (round) pen.arc(data[first], data[first + 1], radius, 0, 2 * Math.PI);
    for (let i = first, last = end - 4; !round && i < end; last = i, i += 4) {
      const turn = data[last + 2] * data[i + 3] - data[last + 3] * data[i + 2];
      if (radius === 0) pen.lineTo(data[i], data[i + 1]);
      else
        pen.arc(
          data[i],
          data[i + 1],
          radius,
          Math.atan2(data[last + 3], data[last + 2]),
          Math.atan2(data[i + 3], data[i + 2]),
          turn < 0,
        );
    }
    pen.lineTo(
      data[first] + radius * (round ? 1 : data[end - 2]),
      data[first + 1] + (round ? 0 : radius * data[end - 1]),
    );
  }
}

const OVERLAYS: Record<string, readonly [color: string, trace: Tracer]> = {
  Bounds: [
    '#5aa9ff',
    ({ stage }, pen, place) => {
      const { spots } = stage.placements;
      for (let id = 1, at = STRIDE; id <= stage.data.shapes.highest; id++, at += STRIDE) {
        if (!stage.data.shapes.has(id) || stage.data.shape.kind[id] === GROUP) continue;
        place(id);
        pen.rect(
          spots[at] + spots[at + 2],
          spots[at + 1] + spots[at + 3],
          spots[at + 4] - spots[at + 2],
          spots[at + 5] - spots[at + 3],
        );
      }
    },
  ],
  Colliders: [
    '#4fd6a0',
    (scene, pen, place) => {
      for (const id of scene.stage.world.idsWith(Collider)) {
        place(id);
        traceBody(scene, pen, id);
      }
    },
  ],
  Contacts: [
    '#ff6b6b',
    ({ contacts, stage: { bodies } }, pen, place) => {
      const { a, b, normalX, normalY, count } = contacts;
      const { boxes } = bodies.grid;
      for (let i = 0; i < count; i++) {
        const [x, y] = [0, 1].map(
          (k) =>
            (Math.max(boxes[a[i] * 4 + k], boxes[b[i] * 4 + k]) +
              Math.min(boxes[a[i] * 4 + k + 2], boxes[b[i] * 4 + k + 2])) /
            2,
        );
        place(a[i]);
        pen.rect(x - 2, y - 2, 4, 4);
        pen.moveTo(x, y);
        pen.lineTo(x + normalX[i] * 14, y + normalY[i] * 14);
      }
    },
  ],
  'Index cells': [
    '#a78bfa',
    ({ picker, stage }, pen, place) => {
      const cell = new Float64Array(3);
      picker.sync();
      for (let id = 1; id <= stage.data.shapes.highest; id++) {
        if (!picker.grid.cellOf(id, cell)) continue;
        place(id);
        pen.rect(cell[0], cell[1], cell[2], cell[2]);
      }
    },
  ],
};

/** Switches for the overlays, and the canvas over the game's that shows them and the selection. It is updated every frame. */
export function createOverlays(context: Context, signal: AbortSignal): Section {
  const { host } = context;
  const canvas = h('canvas', { 'aria-hidden': 'true' });
  const boxes = Object.keys(OVERLAYS).map(() => h('input', { type: 'checkbox' }));
  signal.addEventListener('abort', () => canvas.remove());
  const element = h(
    'div',
    { class: 'row overlays extra', role: 'group', 'aria-label': 'Overlays' },
    ...Object.keys(OVERLAYS).map((name, i) => h('label', {}, boxes[i], name)),
  );
  const drawingsOf = createPluginSwitches(element);

  return {
    element,
    update() {
      const { render, surface } = host;
      const { game, insides } = host.runtime;
      const { selected } = context;
      const layers = Object.values(OVERLAYS).filter((_, i) => boxes[i].checked);
      if (selected?.alive)
        layers.push([
          '#f5b942',
          (_, pen, place) => (place(selected.id), traceBody(insides, pen, selected.id)),
        ]);
      const drawings = drawingsOf(insides);
      if (layers.length + drawings.length === 0) return canvas.remove();
      if (!canvas.isConnected) surface.frame.append(canvas);
      canvas.style.cssText = `${surface.canvas.style.cssText};pointer-events:none`;
      Object.assign(canvas, { width: surface.canvas.width, height: surface.canvas.height });
      const pen = canvas.getContext('2d') as Pen;
      const scale = canvas.width / game.width;
      const { data, tree, bodies } = insides.stage;
      const view = (fixed: number): void => {
        pen.setTransform(scale, 0, 0, scale, 0, 0);
        if (fixed === 0)
          pen.transform(render.m[0], render.m[1], render.m[2], render.m[3], render.m[4], render.m[5]);
      };
      bodies.sync();
      view(0);
      for (const { draw } of drawings) draw(brushOf(pen));
      for (const [color, trace] of layers) {
        let layer = -1;
        pen.beginPath();
        trace({ ...insides, contacts: game.contacts }, pen, (id) => {
          const fixed = data.shapes.has(id) ? data.shape.fixed[tree.topOf(id)] : 0;
          if (fixed !== layer) view((layer = fixed));
        });
        pen.resetTransform();
        pen.strokeStyle = color;
        pen.lineWidth = devicePixelRatio;
        pen.stroke();
      }
    },
  };
}
