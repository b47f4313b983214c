/** A position in the plane. */
export interface Point {
  x: number;
  y: number;
}

/** An upright rectangle, given by its top left corner and its size. */
export interface Bounds {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A position or direction in space. */
export interface Vec3 {
  x: number;
  y: number;
  z: number;
}
