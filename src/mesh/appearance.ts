import { grown } from '../ecs/grow.js';
import { shade } from '../math/color.js';
import * as vec3 from '../math/vec3.js';
import type { MeshView } from '../systems/projection/mesh-view.js';
import { VIEW_SIZE } from '../systems/projection/projection.js';
import { faded } from '../systems/render/draw-list.js';

/** How bright a face is when it is turned away from the light. */
const AMBIENT = 0.35;

/** How one element looks: its outline on the stage and its colours. A line or a dot has only a stroke. */
export class Appearance {
  /** x, y pairs up to `end`, with room for one more. */
  points = new Float64Array(16);
  end = 0;
  readonly colors = new Uint32Array(2);
  private light = vec3.of();

  constructor(private readonly view: MeshView) {}

  /** Must follow any change of the camera or the settings. */
  aimLight(): void {
    const { x, y, z } = this.view.mesh.settings.light;
    const parts = [x, y, z].map((amount, row) => vec3.scale(this.view.projection.camera.axis(row), amount));
    this.light = vec3.normalize(vec3.reduce(parts, vec3.add));
  }

  /** Takes on an element's look, and returns whether any of it is to be seen. */
  read(id: number): boolean {
    const { view, colors, light } = this;
    const { mesh } = view;
    const { style } = mesh.data;
    if (style.visible[id] === 0) return false;
    const fill = style.filled[id] === 0 ? 0 : faded(style.fill[id], style.opacity[id]);
    const stroke = style.stroked[id] === 0 ? 0 : faded(style.stroke[id], style.opacity[id]);
    let ahead = true;
    this.end = 0;
    if (mesh.lines.has(id)) {
      colors[1] = stroke || fill;
      ahead = this.addCorner(mesh.line.a[id]) && this.addCorner(mesh.line.b[id]);
    } else if (mesh.points.has(id)) {
      colors[1] = fill || stroke;
      return this.addCorner(id);
    } else {
      const { data, start, length } = mesh.rings;
      // Clipping may add a corner for each side.
      if (length[id] * 2 + 2 > this.points.length) this.points = grown(this.points, length[id] * 2 + 2);
      for (let i = start[id], end = i + length[id]; ahead && i < end; i += 2) ahead = this.addCorner(data[i]);
      colors[0] = fill;
      colors[1] = stroke;
      if (mesh.settings.flatShading) {
        const { nx, ny, nz } = mesh.face;
        // The side that is seen is the side that is lit.
        const lit = (nx[id] * light.x + ny[id] * light.y + nz[id] * light.z) * (view.facesAway(id) ? -1 : 1);
        colors[0] = shade(fill, AMBIENT + (1 - AMBIENT) * Math.max(lit, 0));
      }
    }
    return ahead || this.clip(id);
  }

  /** Refuses a point behind the near plane. */
  private addCorner(point: number): boolean {
    const { view, camera } = this.view.projection;
    const at = point * VIEW_SIZE;
    this.points[this.end++] = view[at + 3];
    this.points[this.end++] = view[at + 4];
    return view[at + 2] >= camera.near;
  }

  private clip(id: number): boolean {
    const corners = this.view.projection.clip(id, []);
    this.end = 0;
    for (let i = 0; i < corners.length; i++) if (i % 3 < 2) this.points[this.end++] = corners[i];
    return this.end > 0;
  }
}
