import type { Elements, PlacedLayer } from '../components/extensions.js';
import { MeshPicker } from '../systems/projection/mesh-picker.js';
import type { ListBrush } from '../systems/render/brush.js';
import { MeshFace, MeshLine, MeshPoint } from './elements.js';
import { MeshPainter } from './paint.js';
import type { MeshStage } from './stage.js';

/** The mesh as a layer, which is all that drawing, picking, collision and scenes know of it. */
export function meshLayer({ mesh, meshView: view }: MeshStage): PlacedLayer {
  const { points, lines, facesOfLine } = mesh;
  // A game that never draws or picks a mesh pays for neither.
  let painter: MeshPainter | undefined;
  let picker: MeshPicker | undefined;
  const elements: Elements = {
    has: (id) => mesh.isElement(id),
    classOf: (id) => (points.has(id) ? MeshPoint : lines.has(id) ? MeshLine : MeshFace),
    kindOf: (id) => (points.has(id) ? 'meshPoint' : lines.has(id) ? 'meshLine' : 'meshFace'),
    partsOf: (id) => mesh.nodesOf(id),
    // A line can only go after its faces.
    leaves: (id) => (!lines.has(id) ? 'first' : facesOfLine.length[id] === 0 ? 'last' : 'never'),
  };
  return {
    place: mesh.layer,
    layer: {
      elements,
      // It writes to the brush's list itself, which spares checking thousands of faces.
      draw: (brush) =>
        (painter ??= new MeshPainter(view)).paint((brush as ListBrush).list, (brush as ListBrush).m),
      pick: (x, y, { includeHidden, all }) =>
        points.count === 0 ? [] : (picker ??= new MeshPicker(view)).pick({ x, y }, includeHidden, all),
      outline: (id) => (mesh.isElement(id) ? view.outline(id) : undefined),
      get version() {
        return view.version;
      },
      get look() {
        return view.look;
      },
      get empty() {
        return points.count === 0;
      },
    },
  };
}
