import { PARTICLE_SIZE } from '../../components/emitter.js';
import type { ShapeData } from '../../components/shape-data.js';
import { mixColors } from '../../math/color.js';
import type { SheetWriter } from './sheet-writer.js';
import { AXES, OVAL_STAMP, POSE_CODE, POSE_FILL } from './sheet.js';

/** Stamps an emitter's particles under the map `m`, as they were `behind` seconds before the last tick. */
export function stampParticles(
  { particles, emitters }: ShapeData,
  id: number,
  m: Float64Array,
  opacity: number,
  behind: number,
  writer: SheetWriter,
): void {
  const { data, start, length } = particles;
  const { size, endSize, color, endColor } = emitters.columns;
  const changes = endColor[id] !== 0 && endColor[id] !== color[id];
  for (let i = start[id], end = i + length[id]; i < end; i += PARTICLE_SIZE) {
    const back = Math.min(behind, data[i + 4]);
    const t = (data[i + 4] - back) / data[i + 5];
    const radius = (size[id] + (endSize[id] - size[id]) * t) / 2;
    if (!(radius > 0)) continue;
    const x = data[i] - data[i + 2] * back;
    const y = data[i + 1] - data[i + 3] * back;
    const fill = (changes ? mixColors(color[id], endColor[id], t) : color[id]) | 0;
    const at = writer.takeStamp();
    const { poses, words } = writer.sheet;
    poses[at] = m[0] * x + m[2] * y + m[4];
    poses[at + 1] = m[1] * x + m[3] * y + m[5];
    words[at + POSE_FILL] = (fill & ~255) | ((fill & 255) * opacity * (1 - t * t) + 0.5);
    words[at + POSE_CODE] = OVAL_STAMP;
    for (let k = 0; k < 4; k++) poses[AXES + at + k] = m[k] * radius;
  }
}
