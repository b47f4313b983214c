import { isConvex } from '../math/polygon.js';
import { CONTINUED } from '../systems/render/facets.js';
import type { Facets } from '../systems/render/facets.js';

/** Twice the signed area of the triangle on the x, y pairs at three offsets. */
const turn = (p: Float64Array, a: number, b: number, c: number): number =>
  (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);

/** Cuts the outline of a face into facets. */
export class FaceCutter {
  color = 0;
  reach = 0.5;

  constructor(private readonly facets: Facets) {}

  /** Takes the x, y pairs before `end`, and may write one more. Refuses a concave outline of more than four corners. */
  cut(points: Float64Array, end: number): boolean {
    if (end === 6) this.piece(points, 0, 0, 2, 4, 4);
    else if (end === 8) this.quad(points);
    else if (!isConvex(points, 0, end)) return false;
    else {
      for (let i = 2; i < end - 2; i += 4) {
        const kind = (i > 2 ? 1 : 0) | (i + 6 < end ? 8 | CONTINUED : 0);
        this.piece(points, kind, 0, i, i + 2, Math.min(i + 4, end - 2));
      }
    }
    return true;
  }

  /** A quad that is not flat may be seen as a dart, or as a bow tie. */
  private quad(p: Float64Array): void {
    const at0 = turn(p, 6, 0, 2);
    const at1 = turn(p, 0, 2, 4);
    const at2 = turn(p, 2, 4, 6);
    const at3 = turn(p, 4, 6, 0);
    const evenInside = at1 * at3 >= 0;
    const oddInside = at0 * at2 >= 0;
    if (evenInside && oddInside) return this.piece(p, 0, 0, 2, 4, 6);
    if (evenInside || oddInside) {
      const from = evenInside ? 0 : 2;
      this.piece(p, 8 | CONTINUED, from, from + 2, from + 4, from + 4);
      return this.piece(p, 1, from, from + 4, (from + 6) % 8, (from + 6) % 8);
    }
    // The side that starts at `from` crosses the one opposite.
    const from = at0 * at1 < 0 ? 0 : 2;
    const share = from === 0 ? at3 / (at3 - at2) : at0 / (at0 - at3);
    p[8] = p[from] + (p[from + 2] - p[from]) * share;
    p[9] = p[from + 1] + (p[from + 3] - p[from + 1]) * share;
    this.piece(p, CONTINUED, from + 2, from + 4, 8, 8);
    this.piece(p, 0, (from + 6) % 8, from, 8, 8);
  }

  private piece(points: Float64Array, kind: number, a: number, b: number, c: number, d: number): void {
    const { facets } = this;
    const at = facets.add(kind, this.color, this.reach);
    facets.place(at, points, a);
    facets.place(at + 1, points, b);
    facets.place(at + 2, points, c);
    facets.place(at + 3, points, d);
  }
}
