import type { ShapeData } from '../../components/shape-data.js';
import { STEP_FILL, STEP_LINE, STEP_REGION, STEP_SIZE } from '../../components/shape.js';
import * as draw from './draw-list.js';
import { faded } from './draw-list.js';
import type { DrawList } from './draw-list.js';

const WHITE = 0xffffffff;
const PENCIL = [0, 0, 3, -9, 20, -26, 26, -20, 9, -3];

/** Each run of lines in one style becomes a polyline. A region is filled where it begins, under its outline. */
export function paintPen(
  shapes: ShapeData,
  id: number,
  list: DrawList,
  m: Float64Array,
  opacity: number,
): void {
  const { trails, trail } = shapes;
  const { data } = trails;
  const end = trails.start[id] + trail.shown[id] * STEP_SIZE;
  for (let i = trails.start[id]; i < end; i += STEP_SIZE) {
    const start = list.pointsEnd;
    if (data[i] === STEP_REGION) {
      let k = i;
      for (; k < end && data[k] !== STEP_FILL; k += STEP_SIZE) list.addPoint(data[k + 1], data[k + 2]);
      if (k < end) list.addPath(draw.PATH, m, 0, start, faded(data[k + 5], opacity), 0, 0);
    } else if (data[i] === STEP_LINE) {
      const stroke = data[i + 3];
      const width = data[i + 4];
      list.addPoint(data[i + 1 - STEP_SIZE], data[i + 2 - STEP_SIZE]);
      for (
        ;
        i < end && data[i] === STEP_LINE && data[i + 3] === stroke && data[i + 4] === width;
        i += STEP_SIZE
      )
        list.addPoint(data[i + 1], data[i + 2]);
      i -= STEP_SIZE;
      list.addPath(draw.POLYLINE, m, 0, start, 0, faded(stroke, opacity), width);
    }
  }
  if (trail.penVisible[id] !== 0)
    paintCursor(shapes, id, list, m, opacity, data[end - STEP_SIZE + 1], data[end - STEP_SIZE + 2]);
}

function paintCursor(
  data: ShapeData,
  id: number,
  list: DrawList,
  m: Float64Array,
  opacity: number,
  x: number,
  y: number,
): void {
  const source = data.trail.cursor[id] - 1;
  if (source < 0) {
    const { stroked, stroke, lineWidth } = data.style;
    const ink = stroked[id] === 0 || lineWidth[id] === 0 ? 0 : faded(stroke[id], opacity);
    // A pencil that leans to the right, with its point on the tip.
    const start = list.pointsEnd;
    for (let i = 0; i < PENCIL.length; i += 2) list.addPoint(x + PENCIL[i], y + PENCIL[i + 1]);
    list.addPath(draw.PATH, m, 0, start, faded(0xffd166ff, opacity), faded(0x3d2b1fff, opacity), 1);
    return list.addDot(m, 0, x + 1, y - 1, 2, ink);
  }
  const { frameWidth, frameHeight } = data.images[source];
  const at = list.add(draw.IMAGE, m, 0);
  list.items.set(
    [
      faded(WHITE, opacity),
      0,
      0,
      x - frameWidth / 2,
      y - frameHeight / 2,
      frameWidth,
      frameHeight,
      0,
      source,
    ],
    at + draw.FILL,
  );
}
