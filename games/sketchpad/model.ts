import { vec3 } from 'escapement';
import type { Game, MeshFace, Vec3 } from 'escapement';

/** Colours faces by their height, from violet at the bottom to gold at the top. */
export function paint(faces: readonly MeshFace[]): void {
  const heights = faces.map((face) => face.y);
  const low = heights.reduce((a, b) => Math.min(a, b), Infinity);
  const span = heights.reduce((a, b) => Math.max(a, b), -Infinity) - low || 1;
  faces.forEach((face, i) => (face.fill = `hsl(${255 + ((heights[i] - low) / span) * 150} 85% 68%)`));
}

/** A geodesic gem: an icosahedron with each face cut in four, and its twelve old corners drawn out. */
export function addGem({ mesh }: Game): MeshFace[] {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [-1, 1].flatMap((a) =>
    [-golden, golden].flatMap((b) => [vec3.of(0, a, b), vec3.of(a, b, 0), vec3.of(b, 0, a)]),
  );
  const adjacent = (a: Vec3, b: Vec3): boolean => vec3.distance(a, b) < 2.1;
  const at = (direction: Vec3, radius: number) => {
    const { x, y, z } = vec3.scale(vec3.normalize(direction), radius);
    return mesh.findOrCreatePoint(x, y, z);
  };
  const faces: MeshFace[] = [];
  for (const [i, a] of corners.entries()) {
    for (const b of corners.slice(i + 1)) {
      for (const c of corners.slice(i + 1)) {
        // Of a face's two windings, this keeps the one whose normal points outwards.
        if (!adjacent(a, b) || !adjacent(b, c) || !adjacent(c, a) || vec3.dot(vec3.cross(a, b), c) < 0.1)
          continue;
        const [ab, bc, ca] = [vec3.add(a, b), vec3.add(b, c), vec3.add(c, a)].map((middle) =>
          at(middle, 150),
        );
        faces.push(mesh.triangle(at(a, 195), ab, ca), mesh.triangle(at(b, 195), bc, ab));
        faces.push(mesh.triangle(at(c, 195), ca, bc), mesh.triangle(ab, bc, ca));
      }
    }
  }
  return faces;
}
