import { shade } from '../math/color.js';
import * as vec3 from '../math/vec3.js';
import { DOT_RADIUS } from '../spatial/bodies.js';
import type { MeshView } from '../systems/projection/mesh-view.js';
import { faded, PATH, POLYLINE } from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';

/** How bright a face is when it is turned away from the light. */
const AMBIENT = 0.35;
/** Smooth edges would leave a faint seam between neighbouring faces; a stroke this wide in the same colour hides it. */
const SEAM = 0.75;

/** Adds the mesh to the draw list, under the camera's map at the start of `m`. */
export function paintMesh(view: MeshView, list: DrawList, m: Float64Array): void {
  const { mesh, projection } = view;
  const { style } = mesh.data;
  const { camera } = projection;
  const { nx, ny, nz } = mesh.face;
  const given = mesh.settings.light;
  const light = vec3.normalize(
    vec3.reduce(
      [given.x, given.y, given.z].map((amount, row) => vec3.scale(camera.axis(row), amount)),
      vec3.add,
    ),
  );
  const corners: number[] = [];
  for (const id of view.sorted()) {
    corners.length = 0;
    if (style.visible[id] === 0 || projection.clip(id, corners).length === 0) continue;
    let fill = style.filled[id] === 0 ? 0 : faded(style.fill[id], style.opacity[id]);
    const stroke = style.stroked[id] === 0 ? 0 : faded(style.stroke[id], style.opacity[id]);
    if (mesh.points.has(id)) {
      list.addDot(m, 0, corners[0], corners[1], DOT_RADIUS, fill || stroke);
      continue;
    }
    const start = list.pointsEnd;
    for (let i = 0; i < corners.length; i += 3) list.addPoint(corners[i], corners[i + 1]);
    if (mesh.lines.has(id)) {
      list.addPath(POLYLINE, m, 0, start, 0, stroke || fill, style.lineWidth[id]);
      continue;
    }
    if (mesh.settings.flatShading) {
      // The side that is seen is the side that is lit.
      const lit = (nx[id] * light.x + ny[id] * light.y + nz[id] * light.z) * (view.facesAway(id) ? -1 : 1);
      fill = shade(fill, AMBIENT + (1 - AMBIENT) * Math.max(lit, 0));
    }
    if (stroke !== 0) list.addPath(PATH, m, 0, start, fill, stroke, style.lineWidth[id]);
    else list.addPath(PATH, m, 0, start, fill, (fill & 255) === 255 ? fill : 0, SEAM);
  }
}
