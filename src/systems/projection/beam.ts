import type { Point } from '../../math/types.js';
import type { Camera3d } from './camera-3d.js';

/** All of space that appears within a square on the stage: four planes round it, and the near plane. */
export class Beam {
  /** Each is a, b, c, d, with a·x + b·y + c·z + d ≥ 0 on the inside. */
  private readonly planes = new Float64Array(20);

  constructor(private readonly camera: Camera3d) {}

  /** `extent` bounds the mesh's coordinates. The exact tests round differently, so the beam gets a hair more by it. */
  aim({ x, y }: Point, radius: number, extent: number): void {
    const { camera, planes } = this;
    const { basis, eye, near } = camera;
    const unit = camera.factorAt(1);
    const perspective = camera.mode === 'perspective';
    const size = extent + Math.abs(eye[0]) + Math.abs(eye[1]) + Math.abs(eye[2]);
    const reach = radius + 1e-6 + size * camera.factorAt(near) * 1e-14;
    for (let side = 0; side < 5; side++) {
      const sign = side & 1 ? -1 : 1;
      const edge = reach - sign * (side < 2 ? x - camera.centerX : camera.centerY - y);
      const aside = side === 4 ? 0 : sign * unit;
      const ahead = side === 4 ? 1 : perspective ? edge : 0;
      let offset = side === 4 ? -near : perspective ? 0 : edge;
      for (let axis = 0; axis < 3; axis++) {
        const part = aside * basis[(side >> 1) * 3 + axis] + ahead * basis[6 + axis];
        planes[side * 4 + axis] = part;
        offset += Math.abs(part) * size * 1e-12 - part * eye[axis];
      }
      planes[side * 4 + 3] = offset;
    }
  }

  /** Whether a box, given as its least x, y, z and then its greatest, is empty or wholly outside one plane. */
  misses(boxes: Float64Array, at: number): boolean {
    const { planes } = this;
    if (boxes[at] > boxes[at + 3]) return true;
    for (let i = 0; i < 20; i += 4) {
      const a = planes[i];
      const b = planes[i + 1];
      const c = planes[i + 2];
      const most =
        a * boxes[a > 0 ? at + 3 : at] +
        b * boxes[b > 0 ? at + 4 : at + 1] +
        c * boxes[c > 0 ? at + 5 : at + 2];
      if (most + planes[i + 3] < 0) return true;
    }
    return false;
  }
}
