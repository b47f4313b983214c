// The outer edges of convex polygons that touch or overlap.
import { BoxTree } from './box-tree.js';
import { boxOf, cosineOf, depthsOf, edgesOf, endsOf, partOf, SAME, spanWithin } from './convex.js';
import type { Box, Edge, Points } from './convex.js';

export const treeOf = (edges: readonly Edge[]): BoxTree<Edge> =>
  BoxTree.of(edges, (edge) => boxOf(endsOf(edge), SAME));

const boxRound = (sides: readonly Edge[]): Box => boxOf(sides.flatMap(endsOf), SAME);

function liesAlong(line: Edge, ends: Points): boolean {
  const [least, most] = depthsOf(line, ends);
  return least > -SAME && most < SAME;
}

/** Where a polygon hides an edge of another. Two edges that lie face to face hide each other. */
function hiddenSpan(edge: Edge, sides: readonly Edge[]): [number, number] | undefined {
  const ends = endsOf(edge);
  const along = sides.filter((side) => Math.abs(cosineOf(side, edge)) > 0.999 && liesAlong(side, ends));
  if (along.some((side) => cosineOf(side, edge) > 0)) return undefined;
  return spanWithin(edge, along.length > 0 ? sides.filter((side) => !along.includes(side)) : sides, 0);
}

function remainsOf(edge: Edge, spans: ([number, number] | undefined)[]): Edge[] {
  const hidden = spans.filter((span) => span !== undefined).sort((a, b) => a[0] - b[0]);
  const parts: Edge[] = [];
  let reached = 0;
  for (const [from, to] of [...hidden, [edge.length, edge.length]]) {
    if (from > reached + SAME) parts.push(partOf(edge, reached, from));
    reached = Math.max(reached, to);
  }
  return parts;
}

/** Makes one edge of each straight run. The longest go first, since their directions are the surest. */
function joined(edges: Edge[]): Edge[] {
  const tree = treeOf(edges);
  const waiting = new Set(edges.sort((a, b) => b.length - a.length));
  const runs: Edge[] = [];
  for (const first of waiting) {
    waiting.delete(first);
    const members = [first];
    let [from, to] = [0, first.length];
    for (const member of members)
      for (const other of tree.near(boxOf(endsOf(member), 2 * SAME))) {
        if (!waiting.has(other) || cosineOf(first, other) < 0.999 || !liesAlong(first, endsOf(other)))
          continue;
        const start = (other.x - first.x) * first.dx + (other.y - first.y) * first.dy;
        [from, to] = [Math.min(from, start), Math.max(to, start + other.length)];
        waiting.delete(other);
        members.push(other);
      }
    runs.push(partOf(first, from, to));
  }
  return runs;
}

export class Union {
  private readonly sides: Edge[][];
  private readonly tree: BoxTree<Edge[]>;

  constructor(polygons: readonly Points[]) {
    this.sides = polygons.map(edgesOf);
    this.tree = BoxTree.of(this.sides, boxRound);
  }

  /** Whether more than `most` pairs of the polygons may touch. */
  isCrowded(most: number): boolean {
    return this.tree.isCrowded(this.sides.map(boxRound), most);
  }

  surface(): Edge[] {
    const exposed = (edge: Edge, own: Edge[]): Edge[] => {
      const others = this.tree.near(boxOf(endsOf(edge))).filter((sides) => sides !== own);
      return remainsOf(
        edge,
        others.map((sides) => hiddenSpan(edge, sides)),
      );
    };
    return joined(this.sides.flatMap((own) => own.flatMap((edge) => exposed(edge, own))));
  }

  /** Whether a line is wholly in it, or on its surface. */
  holds(line: Edge): boolean {
    const spans = this.tree.near(boxOf(endsOf(line))).map((sides) => spanWithin(line, sides, -2 * SAME));
    return remainsOf(line, spans).length === 0;
  }
}
