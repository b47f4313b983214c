import { DOT_RADIUS } from '../spatial/bodies.js';
import type { MeshView } from '../systems/projection/mesh-view.js';
import { COUNT, EXTRA, FACETS, PATH, POLYLINE, START } from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';
import { FACET_SIZE, Facets, MAX_FACETS, ORDER, ROUNDED } from '../systems/render/facets.js';
import { Appearance } from './appearance.js';
import { FaceCutter } from './cut-face.js';

/** Smooth edges would leave a faint seam between neighbouring faces; a stroke this wide in the same colour hides it. */
const SEAM = 0.75;
/** Each run of facets costs a draw call. A mesh that needs more is drawn wholly as ordinary items. */
const MAX_RUNS = 256;

const isOpaque = (color: number): boolean => (color & 255) === 255;

/** Draws the mesh as facets, which are kept while it looks the same. A face that facets cannot show becomes a path between them. */
export class MeshPainter {
  private readonly facets = new Facets();
  private readonly cutter = new FaceCutter(this.facets);
  private readonly appearance: Appearance;
  /** Per element: its first facet, and how many it has or −1 for a path. */
  private readonly spans: Int32Array;
  /** Back to front: the id of an element to draw as an ordinary item, or minus the length of a run of facets. */
  private steps: ArrayLike<number> = [];
  private builtAt = -1;

  constructor(private readonly view: MeshView) {
    this.appearance = new Appearance(view);
    this.spans = view.mesh.data.world.arena.take(Int32Array, 2);
  }

  /** Adds the mesh to the draw list, under the camera's map at the start of `m`. */
  paint(list: DrawList, m: Float64Array): void {
    const { look } = this.view;
    if (look !== this.builtAt) this.build();
    this.builtAt = look;
    const { steps } = this;
    for (let i = 0, start = 0; i < steps.length; i++) {
      if (steps[i] > 0) this.addItem(steps[i], list, m);
      else {
        const at = list.add(FACETS, m, 0);
        list.items[at + EXTRA] = list.extras.push(this.facets);
        list.items[at + START] = start;
        start += list.items[at + COUNT] = -steps[i];
      }
    }
  }

  private build(): void {
    const { view, facets, spans } = this;
    const order = view.sorted();
    const { showEdges, showPoints } = view.mesh.settings;
    const [faces, lines, points] = view.mesh.groups;
    const { depths } = view;
    const sides = view.mesh.facesOfLine.length;
    facets.clear();
    this.appearance.aimLight();
    // By id, since reading the columns in the order of depth would miss the cache at every turn.
    for (let i = 0; i < faces.length; i++) if (depths[faces[i]] < Infinity) this.addFace(faces[i]);
    const { lineWidth } = view.mesh.data.style;
    for (let i = 0; i < lines.length; i++) {
      const id = lines[i];
      if ((showEdges || sides[id] === 0) && depths[id] < Infinity) this.addNode(id, lineWidth[id] / 2);
    }
    for (let i = 0; showPoints && i < points.length; i++)
      if (depths[points[i]] < Infinity) this.addNode(points[i], DOT_RADIUS);
    const { words } = facets;
    const steps = [];
    let placed = 0;
    let runStart = 0;
    let runs = 0;
    for (let i = 0; i <= order.length; i++) {
      const count = i < order.length ? spans[order[i] * 2 + 1] : -1;
      for (let k = 0; k < count; k++) words[placed++ * FACET_SIZE + ORDER] = spans[order[i] * 2] + k;
      if (count >= 0) continue;
      if (placed > runStart) {
        steps.push(runStart - placed);
        runStart = placed;
        runs++;
      }
      if (i < order.length) steps.push(order[i]);
    }
    this.steps = runs > MAX_RUNS || placed > MAX_FACETS ? order : steps;
  }

  private addNode(id: number, reach: number): void {
    const { appearance, spans } = this;
    const shown = reach > 0 && appearance.read(id);
    spans[id * 2] = this.facets.count;
    spans[id * 2 + 1] = shown ? 1 : 0;
    if (shown) this.addLine(0, appearance.end - 2, reach);
  }

  private addFace(id: number): void {
    const { appearance, facets, cutter, spans } = this;
    const first = (spans[id * 2] = facets.count);
    spans[id * 2 + 1] = -1;
    if (appearance.read(id)) {
      const { points, end, colors } = appearance;
      const reach = this.view.mesh.data.style.lineWidth[id] / 2;
      const stroked = (colors[1] & 255) !== 0 && reach > 0;
      // The sides of a translucent stroke would show where they overlap.
      if (stroked && !isOpaque(colors[1])) return;
      cutter.color = colors[0] | 0;
      cutter.reach = colors[1] === 0 && isOpaque(colors[0]) ? SEAM / 2 : 0;
      if ((colors[0] & 255) !== 0 && !cutter.cut(points, end)) return;
      for (let i = 0; stroked && i < end; i += 2) this.addLine(i, (i + 2) % end, reach);
    }
    spans[id * 2 + 1] = facets.count - first;
  }

  private addLine(from: number, to: number, reach: number): void {
    const { facets, appearance } = this;
    const at = facets.add(ROUNDED, appearance.colors[1] | 0, reach);
    facets.place(at, appearance.points, from);
    facets.place(at + 1, appearance.points, to);
  }

  private addItem(id: number, list: DrawList, m: Float64Array): void {
    const { mesh } = this.view;
    if (!this.appearance.read(id)) return;
    const { points, end, colors } = this.appearance;
    const fill = colors[0];
    const stroke = colors[1];
    if (mesh.points.has(id)) return list.addDot(m, 0, points[0], points[1], DOT_RADIUS, stroke);
    const start = list.pointsEnd;
    const width = mesh.data.style.lineWidth[id];
    for (let i = 0; i < end; i += 2) list.addPoint(points[i], points[i + 1]);
    if (mesh.lines.has(id)) list.addPath(POLYLINE, m, 0, start, 0, stroke, width);
    else if (stroke !== 0) list.addPath(PATH, m, 0, start, fill, stroke, width);
    else list.addPath(PATH, m, 0, start, fill, isOpaque(fill) ? fill : 0, SEAM);
  }
}
